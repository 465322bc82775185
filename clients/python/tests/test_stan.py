"""Stan programs, through the real command line."""

import html
import json
import math
import os
import signal
import threading
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import zhat

NORMAL_MEAN = """
data { int N; vector[N] y; real scale; }
parameters { real<lower=0> mu; }
model { mu ~ normal(0, scale); y ~ normal(mu, 1); }
generated quantities { vector[N] log_lik; for (n in 1:N) log_lik[n] = normal_lpdf(y[n] | mu, 1); }
"""
FRAME = pd.DataFrame({"y": [1.234, 2.345, 1.876, 2.101]})


def half_normal_log_z(y, scale):
    precision = len(y) + scale**-2
    mean = y.sum() / precision
    whole = -0.5 * (len(y) * math.log(2 * math.pi) + math.log(precision * scale**2) + y @ y - precision * mean**2)
    return whole + math.log(1 + math.erf(mean * math.sqrt(precision / 2)))


@pytest.fixture(scope="module")
def schools(examples):
    folder = examples / "eight-schools"
    data = {name: np.asarray(value) for name, value in json.loads((folder / "data.json").read_text()).items()}
    return zhat.sample(folder / "model.stan", data=data, seed=1, save_warmup=True, thin=2, draws=500)


def test_the_draws_are_those_that_zhat_summarised(schools):
    theta, summary = schools.draws("theta"), schools.summary()
    assert theta.shape == (4, 500, 8)
    assert theta.mean(axis=(0, 1)) == pytest.approx([summary.loc[f"theta[{j}]", "mean"] for j in range(1, 9)], 1e-12)
    assert schools.draws("tau").mean() == pytest.approx(3.597705, abs=4 * summary.loc["tau", "mcse_mean"])
    assert schools.reliable and schools.json["versions"]["spark"] is None


def test_xarray_has_the_names_of_arviz(schools):
    posterior, stats = schools.to_xarray(), schools.to_xarray("sample_stats")
    assert list(posterior) == ["mu", "tau", "eta", "theta", "log_lik"]
    assert posterior["theta"].dims == ("chain", "draw", "theta_dim_0")
    assert stats["diverging"].dtype == bool
    assert stats["diverging"].sum() == schools.json["sampler"]["divergences"]


def test_a_notebook_gets_the_whole_report_as_one_attribute(schools):
    frame = schools._repr_html_()
    assert frame.count("<") == 2
    assert html.unescape(frame.split('"')[-2]) == Path(schools.folder, "report.html").read_text(encoding="utf-8")


def test_the_package_has_the_version_of_zhat(schools):
    project = (Path(__file__).parents[1] / "pyproject.toml").read_text()
    assert f'version = "{schools.json["versions"]["zhat"]}"' in project


def test_loo_and_load_open_a_run(schools):
    opened = zhat.load(schools.folder)
    assert np.array_equal(opened.draws("mu"), schools.draws("mu"))
    assert -32 < zhat.loo(opened).summary()["elpd_loo"].iloc[0] < -30


@pytest.mark.filterwarnings("ignore::zhat.ZhatWarning")
def test_data_come_back_bit_for_bit_in_their_shapes():
    cube = np.random.default_rng(1).normal(size=(2, 3, 4))
    frame = pd.DataFrame(
        {"v": [1 / 3, 1e-300], "flag": [True, False], "g": pd.Categorical(["low", "high"], ["low", "high"])},
        index=pd.Index([7, 9], name="id"),
    ).assign(note=['a,"b"\n', "Total"])
    program = """
    data { array[2] matrix[3, 4] a; int N; vector[N] v; array[N] int flag, g, id; complex z; real top; matrix[2, 2] m; }
    parameters { real x; }
    model { x ~ std_normal(); }
    generated quantities {
      array[2] matrix[3, 4] a_ = a; vector[N] v_ = v; array[3, N] int whole = {flag, g, id}; real top_ = top;
      array[1] tuple(complex, matrix[2, 2]) t = {(z, m)};
    }"""
    values = {"a": cube, "z": 1 - 2j, "top": np.float32("inf"), "m": frame[["flag", "g"]]}
    fit = zhat.predict(program, [frame, values], prior=True, draws=500, seed=1, no_report=True)
    first = {name: fit.draws(name)[0, 0] for name in fit.variables}
    assert np.array_equal(first["a_"], cube)
    assert first["v_"].tolist() == [1 / 3, 1e-300]
    assert first["whole"].tolist() == [[1, 0], [1, 2], [7, 9]]
    assert first["top_"] == math.inf
    assert first["t[].1.imag"].tolist() == [-2]
    assert first["t[].2"].tolist() == [[[1, 1], [0, 2]]]


@pytest.mark.filterwarnings("ignore::zhat.ZhatWarning")
def test_pathfinder_gives_one_chain_of_resampled_draws():
    fit = zhat.pathfinder("parameters { real x; } model { x ~ normal(3, 1); }", seed=1, no_report=True)
    draws = fit.draws("x")
    assert draws.shape[0] == 1
    assert draws.mean() == pytest.approx(3, abs=4 * (fit.summary().loc["x", "mcse_mean"] + draws.size**-0.5))


def test_groups_keep_their_labels():
    program = """
    data { int N, J; array[N] int<lower=1, upper=J> town; vector[N] y; }
    parameters { vector[J] u; }
    model { u ~ normal(0, 100); y ~ normal(u[town], 0.1); }"""
    frame = pd.DataFrame({"town": pd.Categorical(['Ély, "upper"', "Alder", "Total"]), "y": [30, 10, 20]})
    with pytest.warns(zhat.ZhatWarning, match="Alder"):
        fit = zhat.sample(program, frame, seed=1, no_report=True)
    assert fit.labels == {"town": list(frame["town"].cat.categories)}
    means = fit.to_xarray()["u"].mean(["chain", "draw"])
    assert means.sel(u_dim_0=list(frame["town"])).round().values.tolist() == [30, 10, 20]


@pytest.mark.filterwarnings("ignore::zhat.ZhatWarning")
def test_evidence_normalises_the_prior_and_compare_gives_the_bayes_factor():
    scales = (2, 50)
    fits = [zhat.evidence(NORMAL_MEAN, [FRAME, {"scale": s}], seed=1, target_se=0.01, no_report=True) for s in scales]
    exact = [half_normal_log_z(FRAME["y"].to_numpy(), scale) for scale in scales]
    for fit, log_z in zip(fits, exact):
        assert fit.reliable and fit.se <= 0.01
        assert fit.log_z == pytest.approx(log_z, abs=4 * fit.se)
    worse = zhat.compare(*fits, prior_probabilities=[3, 1]).summary().iloc[1]
    assert worse["log_bayes_factor"] == pytest.approx(exact[1] - exact[0], abs=4 * worse["log_bayes_factor_se"])
    assert worse["prior_probability"] == pytest.approx(0.25)


def test_warnings_are_pythons_and_a_replaced_run_is_not_mixed_with_the_old(capsys):
    program = 'transformed data { print("Warning: mine"); } parameters { real x; } model { x ~ std_normal(); }'
    with pytest.warns(zhat.UnreliableWarning) as caught:
        fit = zhat.sample(program, seed=1, draws=10, init=[{"x": 1}, {"x": -1}], out="-short", no_report=True)
    assert not fit.reliable
    assert [str(each.message) for each in caught] == [warning.message for warning in fit.warnings]
    assert caught[0].filename == __file__
    shown = capsys.readouterr().err
    assert "Warning: mine" in shown and fit.warnings[0].message not in shown
    assert zhat.resume(fit, draws=1000).draws("x").shape == (4, 1000)
    with pytest.raises(zhat.ZhatError, match="extended or replaced"):
        fit.draws("x")


@pytest.mark.parametrize("model, flags, message", [
    ("parameters { real x; }\nmodel { x ~ normal(0, sigma); }", {}, r"(?s)\.stan:2:23: .*sigma.*\^"),
    (NORMAL_MEAN, {"data": [FRAME.where(FRAME < 2), {"scale": 1}]}, "y in row 2 .* is missing"),
    (NORMAL_MEAN, {"drows": 5}, "(?s)--drows.*--draws"),
    (NORMAL_MEAN, {"data": {"y": np.array(["2020-01-01"], "datetime64[ns]")}}, "y holds a datetime64"),
    (NORMAL_MEAN, {"data": {"y": {1.0, 2.0}}}, "y holds a set"),
])
def test_bad_input_raises_with_the_cause(model, flags, message):
    with pytest.raises(zhat.BadInputError, match=message):
        zhat.sample(model, **flags)


def test_a_missing_launcher_is_named(monkeypatch):
    monkeypatch.setenv("ZHAT_HOME", "nowhere")
    with pytest.raises(zhat.ZhatError, match="ZHAT_HOME is nowhere"):
        zhat.run("check", "model.stan")


def test_ctrl_c_leaves_a_run_that_resumes_to_the_same_draws(tmp_path):
    gate = tmp_path / "gate"
    reached = tmp_path / "reached"
    calls = []

    def log_likelihood(x):
        calls.append(None)
        while len(calls) > 3000 and not gate.exists():
            reached.touch()
            time.sleep(0.05)
        return -0.5 * x[0] ** 2

    def interrupt():
        while not reached.exists() and not gate.exists():
            time.sleep(0.05)
        if not gate.exists():
            os.kill(os.getpid(), signal.SIGINT)

    model = zhat.Model(log_likelihood, lambda u: 20 * u - 10, 1)
    flags = {"seed": 1, "master": "threads[1]", "checkpoint_seconds": 0.02, "no_report": True}
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    try:
        with pytest.raises(zhat.Interrupted) as stopped:
            zhat.sample(model, **flags)
    finally:
        gate.touch()
        signal.signal(signal.SIGINT, before)
    assert list(Path(stopped.value.folder).glob("checkpoints/*.checkpoint"))
    assert np.array_equal(zhat.resume(stopped.value.folder).draws("x"), zhat.sample(model, **flags).draws("x"))
