import io

import matplotlib.pyplot as plt
import pytest
from numpy.testing import assert_array_equal

from maxpca import MaxStablePCA

HOSTILE = "<script>$\\x$&"


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def drawn(figure):
    figure.savefig(io.BytesIO())
    return figure


def test_a_name_stays_text_in_a_notebook_and_in_a_plot(floods):
    pca = MaxStablePCA(2).fit(floods.rename(columns={"Ulm": HOSTILE}))
    levels = pca.return_levels(HOSTILE)
    for result in (pca, pca.risk(all={HOSTILE: "10y"}), pca.chi(), pca.simulate(years=3), levels):
        page = result._repr_html_()
        assert "<script>" not in page and "&lt;script&gt;" in page
    drawn(pca.plot_components())
    drawn(levels.plot().figure)


def test_each_result_prints_its_figures(pca):
    assert f"loss {pca.loss_:.5g}" in pca.summary()
    assert "Suggested rank 2" in repr(pca.path())
    assert "90% intervals from 5 resamples" in repr(pca.bootstrap(5))
    assert "least_similarity" in repr(pca.stability())
    assert "drees_sabourin" in repr(pca.compare())
    assert "gaussian" in repr(pca.backtest())
    assert "Expected shortfall" in repr(pca.risk(sum={"Ulm": 1, "Linz": 1}, quantile=0.999))


def test_the_bars_are_the_components(pca):
    heights = [[bar.get_height() for bar in ax.patches] for ax in drawn(pca.plot_components()).axes]
    assert_array_equal(heights, pca.components_)


def test_the_maps_are_the_components(rain):
    pca = MaxStablePCA(2).fit(rain)
    assert_array_equal([ax.collections[0].get_array() for ax in drawn(pca.plot_components()).axes[:2]], pca.components_)


def test_the_curves_are_the_results(pca):
    path, chi, levels = pca.path(folds=2), pca.chi(), pca.return_levels("Ulm")
    assert_array_equal([line.get_ydata() for line in path.plot().lines[:2]], [path.loss, path.held_out_loss])
    assert_array_equal(chi.plot().lines[1].get_xydata(), chi.to_pandas()[["empirical", "reconstructed"]])
    ax = plt.subplots()[1]
    assert levels.plot(ax) is ax
    assert_array_equal(ax.lines[0].get_ydata(), levels.level)
