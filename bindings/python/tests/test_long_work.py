import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from maxpca import MaxStablePCA

ENDLESS = {
    "fit": lambda pca, floods: MaxStablePCA(2, starts=10**8).fit(floods),
    "bootstrap": lambda pca, floods: pca.bootstrap(10**6),
    "catalogue": lambda pca, floods: pca.simulate(years=10**9, above="100000y"),
}


@pytest.fixture
def terminal():
    """Ctrl-C as at a terminal. A job that a script starts in the background ignores it."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("terminal")
@pytest.mark.parametrize("work", ENDLESS)
@pytest.mark.filterwarnings("ignore::maxpca.MaxpcaWarning")
def test_ctrl_c_ends_work_of_hours_and_leaves_the_model_whole(floods, pca, work):
    """The signal comes from a Python thread, which can only run if the GIL is released."""
    threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        ENDLESS[work](pca, floods)
    assert pca.risk(any="10y") == MaxStablePCA(2).fit(floods).risk(any="10y")


def test_progress_rises_and_names_the_task(floods):
    seen = []
    pca = MaxStablePCA(2, progress=lambda *step: seen.append(step)).fit(floods)
    pca.bootstrap(8)
    assert list(dict(seen)) == ["fit", "bootstrap"]
    shares = [share for task, share in seen if task == "bootstrap"]
    assert shares == sorted(shares) and shares[-1] == 1


def test_the_bar_goes_to_standard_error_and_is_erased(floods, capsys):
    MaxStablePCA(2, progress=True).fit(floods)
    out, err = capsys.readouterr()
    assert out == "" and "fit [" in err and err.endswith(" \r")


def test_an_error_in_the_progress_function_reaches_the_caller(floods):
    with pytest.raises(ZeroDivisionError):
        MaxStablePCA(2, progress=lambda task, share: 1 / 0).fit(floods)


def test_threads_may_share_one_model(floods, pca):
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda _: pca.risk(any="10y", at_least=2), range(8)))
    assert answers == [MaxStablePCA(2, n_jobs=1).fit(floods).risk(any="10y", at_least=2)] * 8


def test_python_can_exit_while_a_thread_still_fits():
    script = """
import threading, maxpca
started = threading.Event()
pca = maxpca.MaxStablePCA(2, starts=10**8, progress=lambda *step: started.set())
threading.Thread(target=pca.fit, args=[maxpca.read("floods.csv")], daemon=True).start()
started.wait()
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
