"""Take the second image out of simulated doubles whose delay and ratio are known, so that a kind can be learned from them."""
import csv
from pathlib import Path

import numpy as np

KNOT_DAYS, LEAD_DAYS, STIFFNESS = 3.0, 2.0, 400.0


def first_image(mjd: np.ndarray, flux: np.ndarray, err: np.ndarray, start: float, delay: float, ratio: float) -> np.ndarray:
    """The points less the second image of one smooth curve that is dark before start."""
    knots = np.arange(start, mjd.max() + KNOT_DAYS, KNOT_DAYS)[1:]

    def hats(times: np.ndarray) -> np.ndarray:
        return np.maximum(0, 1 - np.abs(times[:, None] - knots) / KNOT_DAYS)

    second = ratio * hats(mjd - delay)
    jerk = np.diff(np.eye(len(knots) + 1), 3, axis=0)[:, 1:] * STIFFNESS / flux.max() / 4
    design = np.vstack([(hats(mjd) + second) / err[:, None], jerk])
    heights = np.linalg.lstsq(design, np.concatenate([flux / err, np.zeros(len(jerk))]), rcond=None)[0]
    return flux - second @ heights


def split(source: Path, out: Path, redshift: float) -> None:
    """Write a set of single images with the same ids, all at one redshift."""
    (out / "curves").mkdir(parents=True)
    with (source / "truth.csv").open() as file:
        truth = list(csv.DictReader(file))
    for system in truth:
        with (source / "curves" / f"{system['id']}.csv").open() as file:
            rows = list(csv.DictReader(file))
        start, lines = min(float(row["mjd"]) for row in rows) - LEAD_DAYS, ["mjd,band,flux,fluxerr"]
        for band in sorted({row["band"] for row in rows}):
            mjd, flux, err = np.array([[float(row[k]) for k in ("mjd", "flux", "fluxerr")] for row in rows if row["band"] == band]).T
            single = first_image(mjd, flux, err, start, float(system["delays"]), float(system["ratios"]))
            lines += [f"{t},{band},{f:.4g},{e}" for t, f, e in zip(mjd, single, err)]
        (out / "curves" / f"{system['id']}.csv").write_text("\n".join(lines) + "\n")
    (out / "truth.csv").write_text("id,type\n" + "".join(f"{system['id']},Ia\n" for system in truth))
    (out / "redshifts.csv").write_text("id,z\n" + "".join(f"{system['id']},{redshift}\n" for system in truth))
