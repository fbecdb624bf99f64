"""Writes this folder's matrices, with NumPy 1.24 and SciPy 1.10."""

import numpy as np
from scipy import sparse

checks = np.array([[1, 1, 0, 0], [0, 0, 1, 1]])
np.save("int.npy", checks)
np.save("fortran-bool.npy", np.asfortranarray(checks, dtype=bool))
np.savez_compressed("dense.npz", np.asfortranarray(checks, dtype="u1"))
for kind in "csr", "csc", "coo", "bsr":
    sparse.save_npz(kind, sparse.csr_matrix(checks).asformat(kind))
np.save("two.npy", 2 * checks)
np.save("flat.npy", checks[0])
np.savez_compressed("both.npz", hx=checks, hz=checks)
sparse.save_npz("twice", sparse.coo_matrix(([1, 1], ([0, 0], [3, 3]))))
