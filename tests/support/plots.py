"""What the tests of plots read from a picture."""


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]
