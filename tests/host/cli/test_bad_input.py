"""Bad input is named, with its cure, and leaves earlier results alone."""
import shutil

import numpy as np
import pytest

from support.models import TREND, UNRULY, model_of, save_problem, wave
from support.program import BUILD, PLUGINS

OUTPUTS = {"-o": "parts.csv", "--summary": "s.json", "--report": "r.html", "--plot": "p.svg"}


def failure(sigdec, *arguments, status=2):
    """The message of a run that must fail, and change nothing in its folder."""
    for name in OUTPUTS.values():
        sigdec.write(name, "earlier")
    before = {path: path.read_bytes() for path in sigdec.folder.iterdir()}
    options = [word for pair in OUTPUTS.items() for word in pair]
    result = sigdec("run", "model.json", *options, *arguments, status=status)
    assert {path: path.read_bytes() for path in sigdec.folder.iterdir()} == before
    return result.stderr.split("sigdec: ", 1)[1]


@pytest.mark.parametrize("component, words", [
    ({"class": "smoth"}, ['"smoth"', 'did you mean "smooth"', str(PLUGINS)]),
    ({"class": "smooth", "ordr": 2}, ['"ordr"', 'did you mean "order"']),
    ({"class": "smooth", "order": "two"}, ["order", "whole number", '"two"']),
    ({"class": "smooth", "weight": -1}, ["weight", "-1"]),
    ({"class": "quantile", "tau": 1.5}, ["tau", "1.5"]),
    ({"class": "periodic_smooth", "period": 100}, ["60", "shorter"]),
    ({"class": "quasi_periodic", "period": 52.18}, ["period", "fourier"]),
])
def test_a_bad_component(sigdec, component, words):
    save_problem(sigdec, TREND, {"name": "bad", **component})
    message = failure(sigdec)
    assert message.startswith('model.json: components[1] ("bad")')
    assert [word for word in words if word not in message] == []


def test_an_unknown_key(sigdec):
    save_problem(sigdec, horizn=3)
    assert 'did you mean "horizon"' in failure(sigdec)


def test_broken_json(sigdec):
    sigdec.write("model.json", '{\n  "components": [\n    {"class": "smooth"\n  ]\n}')
    message = failure(sigdec)
    assert "model.json" in message and "line 4" in message


def test_a_column_without_a_known_value(sigdec):
    save_problem(sigdec, y=wave(columns=2) * [1, np.nan],
                 data={"file": "data.csv", "columns": ["y1", "y2"]})
    assert '"y2"' in failure(sigdec)


def test_a_signal_too_short_for_its_class(sigdec):
    save_problem(sigdec, {**TREND, "order": 3}, y=[1.0, 2.0])
    message = failure(sigdec)
    assert '("trend")' in message and "rows" in message


@pytest.mark.parametrize("fault, word", [("throws", "out of luck"), ("nan", "NaN")])
def test_a_faulty_plugin(sigdec, fault, word):
    save_problem(sigdec, TREND, {"class": "unruly", "fault": fault})
    message = failure(sigdec, *UNRULY, status=1)
    assert "unruly" in message and word in message


@pytest.mark.parametrize("name, keys", [("t", {}), ("offset", {"transform": "standardize"})])
def test_two_columns_of_one_name(sigdec, name, keys):
    save_problem(sigdec, {**TREND, "name": name}, **keys)
    message = failure(sigdec)
    assert f'"{name}"' in message and '"name"' in message


def test_a_forecast_beyond_the_largest_number(sigdec):
    save_problem(sigdec, y=np.exp(np.arange(20.0)), transform="log", horizon=1000)
    assert "shorten the horizon" in failure(sigdec)


def test_deleting_a_plugins_file_removes_that_class_alone(sigdec):
    copy = sigdec.folder / "copy"
    for folder in ("bin", "lib"):
        shutil.copytree(BUILD / folder, copy / folder, symlinks=True)
    program = copy / "bin" / "sigdec"
    model = save_problem(sigdec, TREND, {"class": "sparse"})
    other = sigdec.write("other.json", model_of(TREND, {"class": "quantile", "tau": 0.5}))
    sigdec.run(model, program=program)
    before = sigdec("run", other, program=program).stdout

    (copy / "lib" / "sigdec" / "plugins" / "sparse.so").unlink()
    assert 'unknown class "sparse"' in sigdec("run", model, program=program, status=2).stderr
    assert sigdec("run", other, program=program).stdout == before


def test_a_broken_plugin_file_is_told_once(sigdec):
    sigdec.write("plugins/junk.so", "text")
    result = sigdec("run", save_problem(sigdec), "--plugin-dir", "plugins", "--summary", "s.json")
    assert result.stderr.count("junk.so") == 1
    assert ["junk.so" in warning for warning in sigdec.read_json("s.json")["warnings"]] == [True]


def test_an_absent_plugin_folder_gets_a_warning(sigdec):
    _, summary = sigdec.run(save_problem(sigdec), "--plugin-dir", "plugnis")
    assert ["plugnis" in warning for warning in summary["warnings"]] == [True]
