#!/usr/bin/env python3
"""Prints the figures for sliding windows in docs/shots.md, on one thread. Needs Stim, and Linux for the memory."""

import common

DISTANCE, NOISE = 5, 0.003
WHOLE: list[str] = []
WINDOWS = [f"--window={2 * DISTANCE}", f"--commit={DISTANCE}"]


def report(demdec: str, rounds: int, shots: int, *settings: list[str]) -> None:
    with common.scratch() as folder:
        circuit, model = common.memory(DISTANCE, rounds, NOISE), folder / "model.dem"
        circuit.detector_error_model().to_file(model)
        circuit.compile_detector_sampler(seed=1).sample_write(
            shots, filepath=str(folder / "dets.b8"), format="b8",
            obs_out_filepath=str(folder / "obs.b8"), obs_out_format="b8")
        for flags in settings:
            run = common.count_mistakes(demdec, model, folder, *flags, "--threads=1")
            common.print_row(
                "in windows" if flags else "whole", f"{rounds:,}", f"{shots:,}", f"{run.mistakes:,}",
                f"{1e6 * run.cpu_seconds / shots / rounds:.2g}", f"{run.megabytes:.0f}")


def main() -> None:
    demdec = common.parser(__doc__).parse_args().demdec
    common.print_heading("decoded", "rounds", "shots", "mistakes", "µs a round", "peak MB", text=1)
    report(demdec, 40, 100_000, WHOLE, WINDOWS)
    report(demdec, 200_000, 20, WINDOWS)


if __name__ == "__main__":
    main()
