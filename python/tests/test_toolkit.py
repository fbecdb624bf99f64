"""The calls that run the command. These need no Stim: they work on the fixtures' files."""

import inspect
import json
import math
import os
import pty
import re
import shutil
import signal
import subprocess
import sys
import time

import pytest

import demdec

pd = pytest.importorskip("pandas")

COUNTS = ["decoder", "shots", "errors", "discards"]


def by_command(command, *words):
    return json.loads(subprocess.run([command, *map(str, words), "--json"], capture_output=True, check=True).stdout)


def saved_shots(path):
    return int(pd.read_csv(path, skipinitialspace=True).shots.sum()) if path.exists() and path.stat().st_size else 0


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.fixture
def models(repository, tmp_path):
    for d in 3, 5:
        shutil.copy(repository / "dem-fixtures" / f"surface-d{d}" / "model.dem", tmp_path / f"d={d},p=0.007.dem")
    return str(tmp_path / "*.dem")


@pytest.fixture(scope="module")
def crossing():
    """Counts that follow the scaling form exactly, with a threshold of 1%."""
    return pd.DataFrame([
        {"decoder": "ideal", "d": d, "p": p, "shots": 10**6, "errors": round(10**6 * (0.1 + 5 * (p - 0.01) * d**0.7))}
        for d in (5, 7, 9) for p in (0.008, 0.009, 0.01, 0.011, 0.012)])


@pytest.fixture(scope="module")
def falling():
    """Counts whose rate falls by a factor of 4 from each distance to the next."""
    return pd.DataFrame([
        {"decoder": "ideal", "d": d, "p": 0.001, "shots": 2**30, "errors": 2**(23 - d)} for d in (3, 5, 7, 9)])


def test_a_seed_gives_the_commands_counts(d5, command):
    frame = demdec.compare(d5.model, {"quick": "demdec", "slow": "demdec-paper"}, shots=500, seed=5)
    report = by_command(
        command, "compare", "--dem", d5.model, "--decoders=demdec,demdec-paper", "--shots=500", "--seed=5")

    assert frame.decoder.tolist() == ["quick", "slow"]
    for key in "shots", "errors", "rate", "low", "high":
        assert frame[key].tolist() == [row[key] for row in report["decoders"]]
    assert frame.errors.min() > 0 and set(report["decoders"][0]) - set(frame.columns) == {"name"}
    assert frame.attrs == {"seed": 5, "pairs": [{**report["pairs"][0], "first": "quick", "second": "slow"}]}


def test_a_sweep_resumes_the_commands_file(models, command, tmp_path):
    out = tmp_path / "stats.csv"
    by_command(command, "sweep", "--dems", models, "--max_shots=1000", "--seed=1", "--out", out)
    resumed = demdec.sweep(models, max_shots=2000, seed=1, out=out)
    whole = demdec.sweep(models, max_shots=2000, seed=1)

    assert resumed[["d", "p", "shots"]].values.tolist() == [[3, 0.007, 2000], [5, 0.007, 2000]]
    assert resumed[COUNTS].equals(whole[COUNTS]) and saved_shots(out) == 4000
    assert demdec.extrapolate(whole, per="shot").equals(demdec.extrapolate(out, per="shot"))
    with pytest.raises(ValueError, match="same shots twice"):
        demdec.threshold([whole, resumed])


def test_an_estimate_agrees_with_counting_and_can_be_fitted(models):
    estimated = demdec.estimate(models, max_shots=40_000, seed=1)
    counted = demdec.sweep(models, max_shots=4000, seed=2)
    assert (estimated.low < counted.high).all() and (counted.low < estimated.high).all()
    [rates] = demdec.extrapolate(estimated, per="shot").rates
    assert [rate["rate"] for rate in rates] == pytest.approx(estimated.rate.tolist())


def test_fits_find_what_the_counts_were_made_from(crossing, falling):
    [fit] = demdec.threshold(crossing).to_dict("records")
    assert fit["decoder"] == "ideal" and fit["threshold"] == pytest.approx(0.01, rel=1e-3)
    assert fit["nu"] == pytest.approx(1 / 0.7, rel=0.02)
    [fit] = demdec.extrapolate(falling, per="shot", target=2**-27.5).to_dict("records")
    assert fit["lambda"] == pytest.approx(4, rel=1e-3) and fit["distance"] == 21
    [unfit] = demdec.threshold(falling).to_dict("records")
    assert math.isnan(unfit["threshold"]) and unfit["note"]


def test_added_columns_describe_a_point_unless_they_are_results(crossing, tmp_path):
    stored = crossing.assign(metadata=[{"d": d} for d in crossing.d], odds=crossing.errors / crossing.shots)
    pd.concat([stored.assign(chip="a"), stored.assign(chip="b")]).to_csv(tmp_path / "frame.csv", index=False)
    fits = demdec.threshold(pd.read_csv(tmp_path / "frame.csv"))
    assert fits.variant.tolist() == ["chip=a", "chip=b"] and fits.threshold.tolist() == pytest.approx([0.01] * 2, 1e-3)


def test_a_plot_holds_the_rates_and_the_fits(crossing, falling):
    figures = pytest.importorskip("matplotlib.figure")
    axes = figures.Figure().add_subplot()
    assert demdec.plot(crossing.assign(decoder="_cost $5 or $6"), ax=axes) is axes
    for d, bars in zip((5, 7, 9), axes.containers, strict=True):
        points = crossing[crossing.d == d]
        assert bars.lines[0].get_xydata().T.tolist() == [points.p.tolist(), (points.errors / 10**6).tolist()]
    *curves, series = (text.get_text() for text in axes.get_legend().get_texts())
    assert curves == ["d = 5", "d = 7", "d = 9"] and series.startswith(r" _cost \$5 or \$6: threshold 1.00")

    axes = demdec.plot(falling, ax=figures.Figure().add_subplot(), fit=True, per="shot")
    x, y = max((line.get_xydata() for line in axes.lines), key=len).T
    assert y == pytest.approx(2**(-7 - x), rel=0.01) and y[-1] < 1e-12


def test_a_distance_has_a_witness(repository):
    found = demdec.distance(repository / "dem-fixtures" / "surface-d3" / "model.dem")
    assert repr(found) == f"Distance(distance=3, exact=True, lower_bound=3, errors={found.errors})"
    flips = {"detectors": set(), "observables": set()}
    for kind in flips:
        for flipped in found.witness[kind]:
            flips[kind] ^= set(flipped)
    assert flips == {"detectors": set(), "observables": {0}} and len(found.errors) == 3


def test_a_warning_points_at_the_call(crossing):
    with pytest.warns(UserWarning, match="Left out 1 row") as caught:
        demdec.threshold(pd.concat([crossing, crossing[:1].drop(columns="p")]))
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("call, cause", [
    (lambda model: demdec.compare(model, shots=-1), "^shots must be a whole number"),
    (lambda model: demdec.compare(model, "demdek"), "no decoder 'demdek'.*'demdec'"),
    (lambda model: demdec.compare(model, latensy=True), "latensy.*latency"),
    (lambda model: demdec.compare(model, [object()]), "has no name"),
    (lambda model: demdec.compare(model, {"mine": object()}), "not a sinter.Decoder"),
    (lambda model: demdec.compare(model, {"a": "demdec", "b": "demdec"}), "'demdec' twice"),
    (lambda model: demdec.compare(model, []), "empty"),
    (lambda model: demdec.compare(model.read_text()), "taken as a path"),
    (lambda model: demdec.sweep([]), "no tasks"),
    (lambda model: demdec.sweep([model, 7]), "Task 1 must be a circuit or a model"),
    (lambda model: demdec.threshold(pd.DataFrame([{"decoder": "a", "shots": 1}])), "has no errors"),
    (lambda model: demdec.threshold(pd.DataFrame([{"decoder": "a", "shots": 1, "errors": 2}])), "^stats.*more than"),
    (lambda model: demdec.threshold(7), "not int"),
])
def test_bad_input_is_named(d5, call, cause):
    with pytest.raises(ValueError, match=cause):
        call(d5.model)


def test_a_missing_file_is_an_os_error(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent.dem"):
        demdec.sweep(tmp_path / "absent.dem")


def test_ctrl_c_on_a_terminal_keeps_the_counts_that_it_showed(d5, environment, tmp_path):
    screen, terminal = pty.openpty()
    script = f"import demdec; demdec.sweep({str(d5.model)!r}, max_shots=10**10, threads=1)"
    with subprocess.Popen(
            [sys.executable, "-c", script], stderr=terminal, start_new_session=True,
            env={**environment, "TMPDIR": str(tmp_path), "NO_COLOR": "1"}) as python:
        shown = b""
        while b"0 of 1 points, about" not in shown:
            assert python.poll() is None, shown
            shown += os.read(screen, 4096)
        [path] = tmp_path.glob("*/stats.csv")
        before = saved_shots(path)
        os.killpg(python.pid, signal.SIGINT)
    os.close(terminal)
    while not (advice := re.search(rb"KeyboardInterrupt: .* pass out='(.*)'", shown)):
        shown += os.read(screen, 4096)
    os.close(screen)

    saved = saved_shots(path)
    assert advice[1] == bytes(path) and saved >= before > 0 and list(tmp_path.iterdir()) == [path.parent]
    assert demdec.sweep(d5.model, max_shots=saved + 10, out=path).shots.tolist() == [saved + 10] == [saved_shots(path)]


def test_a_sweep_ends_when_its_caller_is_killed(d5, environment, tmp_path):
    out = tmp_path / "stats.csv"
    script = f"import demdec; demdec.sweep({str(d5.model)!r}, max_shots=10**10, threads=1, out={str(out)!r})"
    with subprocess.Popen([sys.executable, "-c", script], env={**environment, "TMPDIR": str(tmp_path)}) as python:
        wait_for(lambda: saved_shots(out))
        python.kill()

    def is_free():
        try:
            return len(demdec.sweep(d5.model, max_shots=1, out=out)) == 1
        except OSError:
            return False

    wait_for(is_free)


def test_everything_is_listed_documented_and_typed():
    assert {"compare", "plot", "Decoder", "learn"} <= set(demdec.__all__) <= set(dir(demdec))
    for member in (getattr(demdec, name) for name in dir(demdec) if not name.startswith("_")):
        assert member.__doc__
        if inspect.isfunction(member):
            assert {*inspect.signature(member).parameters, "return"} == set(member.__annotations__)


def test_importing_loads_no_other_package(run_python):
    loaded = run_python("import sys; known = {*sys.modules}; import demdec; print(*{*sys.modules} - known)")
    assert set(loaded.split()) <= {"demdec", "__future__"}
