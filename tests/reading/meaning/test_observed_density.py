import json

import numpy as np
import pytest

from netheat import density_at_15

CALC = ("calc", "--aromatics=19", "--t10=160", "--t50=182", "--t90=216", "--sulfur=0.15", "--json")


def test_density_at_15():
    reduced = density_at_15(
        density_observed=[791.5, 795.0, 780, 800.04, 800, 800],
        density_temperature=[29, 6.5, 20, 15, 51, np.nan],
    )
    np.testing.assert_array_equal(reduced, [801.9, 788.6, 783.9, 800.04, np.nan, np.nan])
    # Measurement Canada's factor for 800 kg/m³ at −20 °C is 1.0322.
    assert density_at_15(density_observed=800 * 1.0322, density_temperature=-20) == 800
    with pytest.raises(TypeError, match="together"):
        density_at_15(density_observed=800)


def test_calc(cli):
    done = cli(*CALC, "--density-observed=791,5", "--density-temperature=29")
    assert json.loads(done.out)["net_heat"] == 43.099
    assert cli(*CALC, "--density-observed=791,5").refused("--density-temperature")
    assert cli(*CALC, "--density=791,5", "--density-temperature=29").refused("go together")
    done = cli(*CALC, "--density-observed=791,5", "--density-temperature=85")
    assert "−20 to 50" in json.loads(done.out)["problem"]
