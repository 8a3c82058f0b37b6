"""The experiments of Kwak et al. (2000), Tables 7 to 16, with the shipped model."""

import argparse
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from analyzer_service import Analyzer
from analyzer_service.analysis.profiles import PROFILE_NAMES, Profile
from analyzer_service.compounds.filters import FILTERS, smoothed_information
from analyzer_service.compounds.rules import MANUAL_RULES, with_fallbacks
from analyzer_service.compounds.symbols import tag_of
from analyzer_service.evaluation.collections import Collection
from analyzer_service.evaluation.experiment import Experiment
from analyzer_service.evaluation.measures import measure_titles
from analyzer_service.evaluation.results import summarize
from analyzer_service.model.compound_files import CompoundModel
from analyzer_service.model.folder import open_model
from analyzer_service.retrieval.ranking import Ranking
from benchmarks.data import add_data_option, collections
from benchmarks.report import Goal, Report

ALPHAS = (0, 10, 40, 80, 160)
RANKINGS = (Ranking("pnorm"), Ranking("bm25"))
_LONGEST_COUNTED = 6


def _shipped() -> CompoundModel:
    return CompoundModel(open_model().path)


def model(_: Sequence[Collection], report: Report) -> None:
    rules, seeds = _shipped().rules, _shipped().seed_information
    lengths = range(2, _LONGEST_COUNTED + 1)
    kinds, uses = Counter[int](), Counter[int]()
    for rule in rules:
        kinds[min(len(rule.symbols), _LONGEST_COUNTED)] += 1
        uses[min(len(rule.symbols), _LONGEST_COUNTED)] += rule.frequency
    patterns = {(tuple(map(tag_of, rule.symbols)), rule.positions) for rule in rules}
    words = {symbol for rule in rules for symbol in rule.symbols if symbol != tag_of(symbol)}
    report.table(
        f"Table 7: {len(rules):,} rules by length, in {len(patterns)} patterns with {len(words)} lexical "
        f"items. The seeds' mean MI is {seeds.pairs:.2f} for pairs and {seeds.triples:.2f} for triples.",
        ["tags", *map(str, lengths[:-1]), f"{_LONGEST_COUNTED} or more"],
        [
            [label, *(f"{100 * counts[length] / counts.total():.1f}" for length in lengths)]
            for label, counts in (("% of rules", kinds), ("% of their uses with a seed", uses))
        ],
    )
    means = open_model().manifest["training"]["mean_precision_by_cycle"]
    report.table(
        "Table 11: mean precision, as training recorded it.",
        ["cycle", *(str(cycle + 1) for cycle in range(len(means)))],
        [["precision", *(f"{mean:.3f}" for mean in means)]],
    )


def coverage(sets: Sequence[Collection], report: Report) -> None:
    analyzer, learned = Analyzer(), _shipped().rules
    rule_sets = {"manual": MANUAL_RULES, "learned": with_fallbacks(learned), "without fallbacks": learned}
    analyzers = [analyzer._with_rules(Profile(*each, FILTERS["a"])) for each in rule_sets.items()]
    found = {name: Counter[str]() for name in rule_sets}
    for document in (document for collection in sets for document in collection.documents()):
        for each in analyzers:
            found[each.profile].update(each.analyze(document.full_text).compounds.terms)
    manual = found["manual"]
    report.table(
        "Table 13: compounds that pass filter A in the collections' documents.",
        ["rules", "distinct", "gain", "manual ones missed", "occurrences", "gain"],
        [
            [
                name,
                f"{len(counts):,}",
                f"{len(counts) / len(manual) - 1:+.1%}",
                f"{len(manual.keys() - counts):,}",
                f"{counts.total():,}",
                f"{counts.total() / manual.total() - 1:+.1%}",
            ]
            for name, counts in found.items()
        ],
    )
    gain = 100 * (len(found["learned"]) / len(manual) - 1)
    report.goals.append(Goal("coverage gain, %", gain, at_least=35, digits=1))


def _retrieve(analyzers: list[Analyzer], sets: Sequence[Collection], caption: str, report: Report) -> None:
    experiment = Experiment(analyzers, RANKINGS)
    comparisons = [experiment.compare(collection) for collection in sets]
    titles = measure_titles(experiment.depth)
    for ranking in RANKINGS:
        own = [
            replace(each, outcomes={s: o for s, o in each.outcomes.items() if s.ranking == ranking})
            for each in comparisons
        ]
        rows = [
            [
                row.system.name,
                *(f"{100 * row.means[name]:.2f}" + "*" * row.is_significant(name) for name in titles),
                row.shown_index_terms,
            ]
            for row in summarize(own).rows
        ]
        header = ["profile", *titles.values(), "index terms"]
        report.table(f"{caption}, {ranking.name}. * differs from the first row at 0.05.", header, rows)


def filters(sets: Sequence[Collection], report: Report) -> None:
    analyzer = Analyzer()
    names = ["manual", *(name for name in PROFILE_NAMES if name.startswith("learned-")), "components"]
    _retrieve(list(map(analyzer.with_profile, names)), sets, "Tables 14 to 16: means in %", report)


def default(sets: Sequence[Collection], report: Report) -> None:
    analyzer = Analyzer()
    on_manual_rules = analyzer._with_rules(Profile("default on manual rules", MANUAL_RULES, bigrams=True))
    _retrieve([on_manual_rules, analyzer], sets, "All three streams: means in %", report)


def alpha(sets: Sequence[Collection], report: Report) -> None:
    analyzer, rules = Analyzer(), with_fallbacks(_shipped().rules)
    profiles = [Profile(f"α {value}", rules, smoothed_information(value)) for value in ALPHAS]
    _retrieve(list(map(analyzer._with_rules, profiles)), sets, "Filter H: means in %", report)


PARTS = {"model": model, "coverage": coverage, "filters": filters, "default": default, "alpha": alpha}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.rules", description=__doc__)
    add_data_option(parser)
    parser.add_argument("--part", action="append", choices=PARTS, help="may be repeated; default: all")
    options = parser.parse_args()
    sets, report = collections(options.data), Report()
    for name in options.part or PARTS:
        PARTS[name](sets, report)
    if report.goals:
        report.summarize()


if __name__ == "__main__":
    main()
