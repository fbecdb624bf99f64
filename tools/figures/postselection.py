#!/usr/bin/env python3
"""Sets post-selection by our gap beside that by plain matching's complementary gap, on the same shots.

It prints the table of docs/figures.md, and needs Stim and PyMatching. The complementary gap is the difference between
the lightest matchings of the two classes, found by making the observable a detector.
"""

from typing import Any

import numpy as np
import numpy.typing as npt
import pymatching
import stim

import common

DISCARDED = (0.0, 0.01, 0.03, 0.1, 0.3, 0.5, 0.9)

Scored = tuple[npt.NDArray[np.bool_], npt.NDArray[np.float64]]


def match(model: Any, shots: npt.NDArray[np.bool_]) -> Scored:
    """Matching's predictions and complementary gaps."""
    matching = pymatching.Matching(stim.DetectorErrorModel(
        str(model.flattened()).replace("L0", f"D{model.num_detectors}")))
    even, odd = (
        matching.decode_batch(np.hstack([shots, np.full((len(shots), 1), flip)]), return_weights=True)[1]
        for flip in (False, True))
    return odd < even, np.abs(odd - even)


def decode(demdec: str, model: Any, shots: npt.NDArray[np.bool_]) -> Scored:
    with common.scratch() as folder:
        model.to_file(folder / "model.dem")
        np.packbits(shots, axis=1, bitorder="little").tofile(folder / "dets.b8")
        common.run(demdec, "predict", "--dem", folder / "model.dem", "--in", folder / "dets.b8", "--in_format", "b8",
                   "--out", folder / "out.b8", "--out_format", "b8", "--gaps_out", folder / "gaps")
        return np.fromfile(folder / "out.b8", np.uint8) == 1, np.loadtxt(folder / "gaps")


def main() -> None:
    parser = common.parser(__doc__)
    parser.add_argument("--distance", type=int, default=5)
    parser.add_argument("--p", type=float, default=0.007)
    parser.add_argument("--shots", type=int, default=300_000)
    args = parser.parse_args()

    circuit = common.memory(args.distance, args.distance, args.p)
    model = circuit.detector_error_model(decompose_errors=True)
    shots, truth = circuit.compile_detector_sampler(seed=1).sample(args.shots, separate_observables=True)
    common.print_heading("discarded", *(f"{share:.0%}" for share in DISCARDED), text=1)
    for name, (predictions, gaps) in ("`fast`", decode(args.demdec, model, shots)), ("matching", match(model, shots)):
        wrong = (predictions != truth[:, 0])[np.argsort(gaps, kind="stable")]
        common.print_row(name, *(f"{wrong[int(share * args.shots):].sum():,}" for share in DISCARDED))


if __name__ == "__main__":
    main()
