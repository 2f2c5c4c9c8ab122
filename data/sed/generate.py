"""Write hsiao.bin from the Hsiao template in Debian's python3-sncosmo.

The table is little-endian float32, one row a wavelength (1000 to 25000 Å by 50) and one column a phase
(-20 to 85 d by 5). It holds f_nu, scaled to a mean of 1 over the B band at phase 0.
"""
from pathlib import Path

import numpy as np
import sncosmo
from astropy.io import fits


def main() -> None:
    source = Path(sncosmo.__file__).parent / "data/models/Hsiao_SED_V3_subsampled.fits"
    f_lambda, header = fits.getdata(source, header=True)
    grid = [header[key] for key in ("CRVAL1", "CDELT1", "NAXIS1", "CRVAL2", "CDELT2", "NAXIS2")]
    if grid != [1000, 50, 481, -20, 5, 22]:
        raise SystemExit(f"{source}: unexpected grid {grid}")
    wavelength = 1000.0 + 50 * np.arange(481)
    f_nu = f_lambda * wavelength**2
    blue = (wavelength >= 3900) & (wavelength <= 4850)
    f_nu /= np.average(f_nu[4, blue], weights=1 / wavelength[blue])
    Path(__file__).with_name("hsiao.bin").write_bytes(f_nu.T.astype("<f4").tobytes())


if __name__ == "__main__":
    main()
