"""Living with the rest of an R or Python session."""

import signal
import subprocess
import time

import pytest
from rlang.sessions import TRANSPORTS

WELCH = 'cat(bf.test(extra ~ group, sleep, method = "welch")$p.value, "\\n")'
SLEEP_P = "0.07939414"  # R's t.test.


@pytest.mark.parametrize("transport", TRANSPORTS)
def test_ctrl_c_interrupts_and_the_session_goes_on(installed, tmp_path, transport):
    # The repeats make Ctrl-C land at many points on the way into the engine and back.
    work = ["power.bf.test(rep(10, 1e6), 1)", "qbehrens(runif(1e5), 5:6, 9, 2)", "sum(runif(9))"]
    work += ["bf.test(1:5, c(2, 9, 4))"] * 30
    code = f"library(behrensfisher)\n{WELCH}\n" + "".join(
        f"""
        tryCatch(
          {{ file.create(file.path(Sys.getenv("READY"), {step})); repeat {call} }},
          interrupt = function(condition) cat("interrupted\\n")
        )
        {WELCH}
        """
        for step, call in enumerate(work)
    )
    with subprocess.Popen(
        installed.r_command(code, transport),
        cwd=installed.home,
        env=installed.environment(READY=tmp_path),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        # A test runner that was started in the background passes SIGINT on as ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as session:
        try:
            for step in range(len(work)):
                deadline = time.monotonic() + 120
                while not (tmp_path / str(step)).exists():
                    assert session.poll() is None, session.stdout.read()
                    assert time.monotonic() < deadline, f"Ctrl-C was lost in {work[step - 1]}"
                    time.sleep(0.01)
                time.sleep(0.1)
                session.send_signal(signal.SIGINT)
            output = session.communicate(timeout=120)[0]
        finally:
            session.kill()
    assert output.split() == [SLEEP_P] + ["interrupted", SLEEP_P] * len(work)


def test_ctrl_c_still_interrupts_python_after_attach(installed):
    code = """if True:
        import signal, bfcore_bridges.r
        signal.signal(signal.SIGINT, signal.default_int_handler)
        bfcore_bridges.r.attach()
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            print("interrupted")
    """
    assert installed.python(code).split() == ["interrupted"]


def test_forked_workers_can_each_start_the_engine(installed):
    code = f"""
        library(behrensfisher)
        test <- function(i) bf.test(extra ~ group, sleep, method = "welch")$p.value
        cat(unlist(parallel::mclapply(1:2, test, mc.cores = 2)), "")
        {WELCH}
    """
    assert installed.r(code).split() == [SLEEP_P] * 3


def test_the_engine_starts_late_and_quietly_and_leaves_the_session_alone(installed, tmp_path):
    (tmp_path / "pyproject.toml").write_text("[build-system]\n")
    code = f"""
        setwd("{tmp_path}")
        library(behrensfisher)
        stopifnot(!isNamespaceLoaded("reticulate"))
        set.seed(1)
        before <- .Random.seed
        {WELCH}
        stopifnot(identical(before, .Random.seed), Sys.getenv("RETICULATE_PYTHON") == "")
    """
    assert installed.r(code).split() == [SLEEP_P]


def test_saved_columns_are_read_rightly_before_their_packages_are_loaded(installed, tmp_path):
    save = """
        arm <- c(1, 1, 1, 2, 2)
        spss <- haven::labelled_spss(c(4, 5, 99, 1, 2), c(lost = 99), na_values = 99)
        big <- bit64::as.integer64(c(4, 5, NA, 1, 2))
        saveRDS(list(data.frame(arm, value = big), data.frame(arm, value = spss)), Sys.getenv("TO"))
    """
    installed.r(save, TO=tmp_path / "saved.rds")
    code = """
        for (table in readRDS(Sys.getenv("FROM"))) {
          cat(behrensfisher::bf.test(value ~ arm, table, method = "welch")$p.value, "")
        }
    """
    assert installed.r(code, FROM=tmp_path / "saved.rds").split() == ["0.0513167"] * 2


def test_attach_needs_no_installation_and_can_be_called_twice(machine):
    code = """if True:
        from bfcore_bridges.r import attach
        attach()
        bf = attach()
        from rpy2.robjects import Formula, r
        result = bf.bf_test(Formula("extra ~ group"), r("sleep"), method="welch")
        print(round(result.rx2("p.value")[0], 8))
    """
    assert machine.python(code, **machine.without_reticulate()).split() == [SLEEP_P]
    assert not (machine.home / "R").exists()


def test_r_inside_python_says_to_attach(installed):
    code = "from rpy2.robjects import r; r('behrensfisher::bf.test(1:3, 4:9)')"
    assert "bfcore_bridges.r.attach()" in installed.python(code, status=1)


def test_attach_inside_r_is_refused(installed):
    code = f"""
        library(behrensfisher)
        {WELCH}
        reticulate::import("bfcore_bridges.r")$attach()
    """
    assert "just run library(behrensfisher)" in installed.r(code, status=1)


def test_attach_says_what_is_missing(machine):
    attach = "from bfcore_bridges.r import attach; attach"
    output = machine.python(f"import sys; sys.modules['rpy2'] = None; {attach}()", status=1)
    assert "pip install rpy2" in output
    assert "R was not found" in machine.python(f"{attach}()", status=1, PATH="", R_HOME="")
    assert 'bfcore install r --library "empty"' in machine.python(f"{attach}('empty')", status=1)
