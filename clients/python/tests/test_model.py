"""Likelihoods in Python, through real workers. WorkerModelTest, in Java, has the workers that die and hang."""

import importlib
import math
import os
import re
import statistics
import threading

import numpy as np
import pytest

import zhat

CENTRE = np.array([1.0, -2.0, 0.5])
LOG_Z = -3 * math.log(20)


def box(u):
    return 20 * u - 10


def normal(x):
    return -0.5 * np.sum((x - CENTRE) ** 2, axis=-1) - 1.5 * math.log(2 * math.pi)


@pytest.fixture(autouse=True, scope="module")
def by_value():
    """As for a script or a notebook, whose functions no worker could import."""
    import cloudpickle

    cloudpickle.register_pickle_by_value(importlib.import_module(__name__))


def test_evidence_is_right_and_the_same_on_one_worker_as_on_two(capsys):
    said = []

    def noisy(x):
        if not said:
            said.append(os.write(1, b"\x00\x1e from C "))
            print("from Python")
        return normal(x)

    model = zhat.Model(noisy, box, 3)
    one, two = (zhat.evidence(model, seed=1, target_se=0.05, master=f"threads[{n}]", no_report=True) for n in (1, 2))
    assert one.reliable
    assert one.log_z == pytest.approx(LOG_Z, abs=4 * one.se)
    assert (one.log_z, one.se) == (two.log_z, two.se)
    assert "from C from Python" in capsys.readouterr().err
    summary = one.summary()
    assert np.all(np.abs(summary["mean"] - CENTRE) < 4 * summary["mcse_mean"])


def test_a_vectorised_model_gets_batches_and_names(tmp_path):
    def log_likelihood(x):
        (tmp_path / str(len(x))).touch()
        return normal(x)

    model = zhat.Model(log_likelihood, box, np.int64(3), names=["a", "b[2]"], vectorised=True)
    fit = zhat.evidence(model, seed=1, target_se=0.05, no_report=True)
    assert fit.log_z == pytest.approx(LOG_Z, abs=4 * fit.se)
    assert max(int(size.name) for size in tmp_path.iterdir()) > 1
    assert fit.variables == ["a", "b"]
    assert fit.draws("b").shape[2:] == (2,)


def test_a_gradient_goes_through_a_transform_that_couples_its_parameters():
    def hierarchy(u):
        u[0] = statistics.NormalDist().inv_cdf(u[0])
        u[1] = statistics.NormalDist(u[0], 1).inv_cdf(u[1])
        return u

    def model(slope):
        return zhat.Model(lambda x: -0.5 * (x[1] - 3) ** 2, hierarchy, 2, gradient=lambda x: [0, slope * (3 - x[1])])

    fit = zhat.sample(model(1), seed=1, draws=500, init={"x": [0.5, 2]}, no_report=True)
    summary = fit.summary()
    assert fit.json["method"] == "nuts"
    assert np.all(np.abs(summary["mean"] - [1, 2]) < 4 * summary["mcse_mean"])
    with pytest.raises(zhat.BadInputError, match="gradient .* is wrong"):
        zhat.sample(model(2), seed=1)


def test_an_exception_comes_with_its_point_and_its_line():
    def fragile(x):
        return normal(x) if x[0] < 5 else 1 / 0

    with pytest.raises(zhat.RunError, match=r"(?s)in fragile.*ZeroDivisionError") as failure:
        zhat.evidence(zhat.Model(fragile, box, 3), seed=1)
    assert float(re.search(r"x\[1] = ([^,]+)", str(failure.value))[1]) >= 5
    assert "_worker.py" not in str(failure.value)


@pytest.mark.parametrize("model, message", [
    (zhat.Model(lambda x: None, box, 1), "log_likelihood returned None"),
    (zhat.Model(normal, lambda u: u[:2], 3), r"prior_transform returned the shape \(2,\)"),
    (zhat.Model(lambda x: -np.sum(x**2), box, 3, vectorised=True), r"(?s)batch.*returned the shape \(\)"),
    (zhat.Model(lambda x, lock=threading.Lock(): 0, box, 1), "cannot be sent to a worker"),
    (zhat.Model(normal, box, 3, names=["a", "b"]), "2 parameters, but the dimension is 3"),
])
def test_a_mistake_in_the_functions_is_named(model, message):
    with pytest.raises(zhat.ZhatError, match=message):
        zhat.evidence(model, seed=1)


def test_a_worker_finds_the_users_modules_and_relative_paths(tmp_path, monkeypatch):
    (tmp_path / "level.txt").write_text("-7")
    (tmp_path / "simulator.py").write_text("def flat(x):\n    return float(open('level.txt').read())\n")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    model = zhat.Model(importlib.import_module("simulator").flat, box, 1)
    answer = zhat.run("density", model, at={"points": [{"unconstrained": [0]}]})
    assert answer["points"][0]["log_density"] == pytest.approx(-7 - 0.5 * math.log(2 * math.pi))
