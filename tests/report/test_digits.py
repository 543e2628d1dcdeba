import numpy as np

from prodplan.report.excel.digits import spelled


def test_numbers_are_rounded_as_python_would_round_them():
    random = np.random.default_rng(0)
    powers = 10.0 ** np.arange(-20, 21)
    values = np.concatenate(
        [
            random.normal(size=20_000) * random.choice(powers, 20_000),
            *(powers * (1 + nudge * 2.0**-52) for nudge in range(-8, 9)),
        ]
    )
    assert [float(text) for text in spelled(values, "", "")] == [float(f"{value:.15g}") for value in values]


def test_noise_is_dropped_and_whole_numbers_have_no_point():
    values = np.array([0.0, 0.1 + 0.2, -120.0, 119.99999999999997, 10.05])
    assert spelled(values, "<", ",>") == ["<0,>", "<0.3,>", "<-120,>", "<120,>", "<10.05,>"]


def test_every_value_has_a_text():
    assert spelled(np.zeros(0), "<", ">") == []
    assert spelled(np.array([np.nan, -np.inf, 1.0]), "<", ">")[2:] == ["<1>"]
