//! The survey, answered by simulated people who know the wiring and make mistakes.

use relight::constraints::tube::{Anode, ChainBit, ChainLengths, EXAMPLES, Mapping, Pair, Sighting, Survey};
use relight::constraints::{Geometry, Profile, module};
use relight::support::{Result, Source};

use crate::common::is_sweep;
use crate::wirings::{outputs, wired};

const TWENTY_BY_TWO: Geometry = Geometry { columns: 20, rows: 2, dot_rows: 7, underline: true };
const TWENTY_BY_FOUR: Geometry = Geometry { columns: 20, rows: 4, dot_rows: 7, underline: false };

/// What a pair lights.
fn glow(truth: &Profile, outputs: &[ChainBit], (j, k): Pair) -> Option<Sighting> {
    let ((ChainBit::Grid(grid), ChainBit::Anode(anode)) | (ChainBit::Anode(anode), ChainBit::Grid(grid))) =
        (outputs[j], outputs[k])
    else {
        return None;
    };
    let dot = if let Anode::Dot { x, y, .. } = anode { Some(y * 5 + x) } else { None };
    Some(Sighting { row: truth.wiring.layout.row_at(grid.row, anode.set())?, column: grid.column, dot })
}

struct Sitting {
    survey: Survey,
    /// The bits of the pairs that lit.
    seen: Vec<usize>,
}

/// `say` has the number of the answer, the pair and what it lights.
fn sit(
    truth: &Profile,
    mut survey: Survey,
    mut say: impl FnMut(usize, Pair, Option<Sighting>) -> Option<Sighting>,
) -> Sitting {
    let (outputs, mut seen) = (outputs(truth), Vec::new());
    while let Some(pair) = survey.next_pair() {
        let lit = glow(truth, &outputs, pair);
        seen.extend(lit.into_iter().flat_map(|_| [pair.0, pair.1]));
        survey.record(pair, say(survey.answered(), pair, lit)).unwrap();
        assert!(survey.answered() < 600, "{}: no end", truth.name);
    }
    Sitting { survey, seen }
}

fn fresh(truth: &Profile) -> Survey {
    Survey::new(truth.geometry(), truth.wiring.lengths())
}

/// Returns the number of answers.
#[track_caller]
fn assert_found(truth: &Profile, sitting: &Sitting) -> usize {
    let context = || format!("{}\n{}", truth.name, sitting.survey.to_toml());
    let found = sitting.survey.mapping().unwrap_or_else(|error| panic!("{error}: {}", context())).registers;
    let wiring = &truth.wiring;
    let is_same = (&found.layout, &found.chains, &found.grid_chain, &found.absent)
        == (&wiring.layout, &wiring.chains, &wiring.grid_chain, &wiring.absent);
    assert!(is_same, "{}{}", found.to_toml(), context());
    sitting.survey.answered()
}

/// Returns the number of answers, which `--nocapture` shows.
#[track_caller]
fn careful(truth: &Profile) -> usize {
    let sitting = sit(truth, fresh(truth), |_, _, lit| lit);
    for (bit, _) in outputs(truth).iter().enumerate().filter(|(_, wired)| matches!(wired, ChainBit::Grid(_))) {
        assert!(sitting.seen.contains(&bit), "{}: the grid on bit {bit} was never seen", truth.name);
    }
    let (answers, Geometry { columns, rows, .. }) = (assert_found(truth, &sitting), truth.geometry());
    println!("{answers:>4} answers for {columns}x{rows} {}", truth.name);
    answers
}

fn shipped(name: &str, module: &str) -> Profile {
    Profile::shipped(name, module::shipped()[module::find(module).unwrap()].geometry).unwrap()
}

#[test]
fn a_tube_with_a_few_runs_takes_at_most_70_answers() {
    let assumed = ["cu205", "cu20029", "cu40025", "cu24043", "cu20027"];
    let tubes = assumed.map(|module| shipped(&format!("{module}-assumed"), module)).into_iter();
    let tubes = tubes.chain(EXAMPLES.iter().map(|example| shipped(example.name, example.module)));
    let others = ["reversed spare", "per-character", "lines=5 spare", "own spare twin-grid", "twin-anode absent"];
    let tubes = tubes.chain(others.map(|words| wired(TWENTY_BY_TWO, words)));
    let tubes = tubes.chain(["own rows=1122/1221", "rows=1212/1122 spare"].map(|words| wired(TWENTY_BY_FOUR, words)));
    let too_long: Vec<_> = tubes.filter(|truth| careful(truth) > 70).map(|truth| truth.name).collect();
    assert_eq!(too_long, [""; 0]);
}

#[test]
fn a_scrambled_tube_takes_at_most_200() {
    for seed in 0..if is_sweep() { 40 } else { 2 } {
        for words in ["", "per-character twin-grid", "own lines=3 absent"] {
            assert!(careful(&wired(TWENTY_BY_TWO, &format!("{words} spare shuffled={seed}"))) <= 200);
        }
        assert!(careful(&wired(TWENTY_BY_FOUR, &format!("rows=1122/1221 spare shuffled={seed}"))) <= 200);
    }
}

#[test]
fn any_layout_is_found_even_if_its_rows_share_nothing() {
    let geometry = Geometry { columns: 8, ..TWENTY_BY_FOUR };
    for rows in ["1112/1231", "1122/1234", "1234/1122", "1223/1122", "1234/1111"] {
        for words in ["spare", "own reversed"] {
            careful(&wired(geometry, &format!("rows={rows} {words}")));
        }
    }
}

#[test]
fn a_thorough_survey_sees_every_bit_and_can_follow_a_quick_one() {
    let mut truth = shipped("cu20029-assumed", "cu20029");
    let quick = sit(&truth, fresh(&truth), |_, _, lit| lit);
    // Two dots that the quick survey guessed change places.
    let guessed: Vec<_> = (20..55).filter(|bit| !quick.seen.contains(bit)).collect();
    truth.wiring.chains[0].swap(guessed[0], guessed[1]);
    assert!(quick.survey.mapping().unwrap().guessed >= 2);
    for start in [fresh(&truth), quick.survey] {
        let sitting = sit(&truth, start.thorough(true), |_, _, lit| lit);
        assert!(assert_found(&truth, &sitting) < 110);
        assert_eq!(sitting.survey.mapping().unwrap().guessed, 0);
    }
}

/// One answer of the survey is spoiled by `slip`: every seventh in turn, or in the sweep each.
fn survives(slip: impl Fn(Option<Sighting>) -> Option<Sighting>) {
    let small = Geometry { columns: 6, ..TWENTY_BY_TWO };
    let tubes = [shipped("cu20029-assumed", "cu20029"), shipped("octoglow", "cu20029"), wired(small, "own spare")];
    for truth in tubes.into_iter().chain(is_sweep().then(|| wired(small, "shuffled spare"))) {
        let usual = careful(&truth);
        for spoiled in (0..usual).step_by(if is_sweep() { 1 } else { 7 }) {
            let sitting = sit(&truth, fresh(&truth), |answer, _, lit| if answer == spoiled { slip(lit) } else { lit });
            let answers = assert_found(&truth, &sitting);
            assert!(answers <= usual + 25, "{}: {answers} after a slip at {spoiled}", truth.name);
        }
    }
}

#[test]
fn an_overlooked_glow_is_asked_about_again() {
    survives(|_| None);
}

#[test]
fn so_is_a_wrong_dot() {
    survives(|lit| lit.map(|lit| Sighting { dot: Some(lit.dot.map_or(34, |dot| (dot + 5) % 35)), ..lit }));
}

#[test]
fn so_is_a_wrong_column() {
    survives(|lit| lit.map(|lit| Sighting { column: lit.column ^ 1, ..lit }));
}

#[test]
fn so_is_a_wrong_row() {
    survives(|lit| lit.map(|lit| Sighting { row: 1 - lit.row, ..lit }));
}

#[test]
fn so_is_a_glow_that_was_not_there() {
    survives(|lit| lit.or(Some(Sighting { row: 0, column: 2, dot: Some(6) })));
}

/// The survey of a tube on which these bits light nothing.
fn with_dead(truth: &Profile, dead: &[usize]) -> Result<Mapping> {
    let is_alive = |(j, k): Pair| !dead.contains(&j) && !dead.contains(&k);
    sit(truth, fresh(truth), |_, pair, lit| lit.filter(|_| is_alive(pair))).survey.mapping()
}

#[test]
fn what_is_dead_in_a_run_is_placed_by_elimination() {
    let truth = shipped("cu20029-assumed", "cu20029");
    // Two grids, and the ends and middle of a run of dots.
    for dead in [7, 19, 20, 37, 54] {
        let mapping = with_dead(&truth, &[dead]).unwrap();
        assert_eq!(mapping.registers, truth.wiring, "{dead}");
        assert!(dead == 37 || mapping.eliminated == [(dead, truth.wiring.chains[0][dead])], "{dead}");
    }
}

#[test]
fn a_dead_anode_that_could_be_anywhere_is_absent_and_such_a_grid_is_refused() {
    let truth = wired(TWENTY_BY_TWO, "shuffled spare");
    let bit_of = |wanted| outputs(&truth).iter().position(|&bit| bit == wanted).unwrap();
    let dead = [Anode::dot(0, 12), Anode::Underline { row: 1 }];
    let found = with_dead(&truth, &dead.map(|anode| bit_of(ChainBit::Anode(anode)))).unwrap().registers;
    assert_eq!(found.absent, dead);
    let error = with_dead(&truth, &[bit_of(ChainBit::Grid(truth.grids()[4]))]).unwrap_err();
    assert!(error.to_string().contains("1 never lit (first: grid 5)"), "{error}");
}

#[test]
fn a_dot_that_is_dead_in_one_cell_is_seen_in_another() {
    let truth = wired(TWENTY_BY_TWO, "shuffled spare");
    let mut first_cell = None;
    let sitting = sit(&truth, fresh(&truth), |_, _, lit| {
        lit.filter(|lit| lit.dot != Some(17) || *first_cell.get_or_insert(lit.column) != lit.column)
    });
    assert_found(&truth, &sitting);
}

#[test]
fn a_second_output_of_a_grid_is_found_among_unused_ones() {
    for bit in [55, 62, 80, 95] {
        let mut truth = shipped("cu205-assumed", "cu205");
        truth.wiring.chains[0][bit] = truth.wiring.chains[0][3];
        assert!(careful(&truth) <= 70);
    }
}

#[test]
fn swapped_data_lines_are_named() {
    let mut truth = wired(TWENTY_BY_TWO, "shared");
    std::mem::swap(&mut truth.wiring.chains[0], &mut truth.wiring.grid_chain);
    let error = sit(&truth, fresh(&truth), |_, _, lit| lit).survey.mapping().unwrap_err();
    assert!(error.to_string().contains("swapped"), "{error}");
}

#[test]
fn a_survey_with_pairs_asked_twice_and_several_chains_reads_back() {
    let mut survey = Survey::new(TWENTY_BY_TWO, ChainLengths::several(&[10, 12], 40).unwrap());
    for (pair, text) in [((30, 2), "none"), ((31, 2), "2 3 u"), ((30, 2), "1 2 3"), ((30, 2), "1 2 4")] {
        survey.record(pair, Sighting::parse(text, TWENTY_BY_TWO).unwrap()).unwrap();
    }
    assert_eq!(Survey::parse(&Source::new("answers", &survey.to_toml()), TWENTY_BY_TWO), Ok(survey));
}

#[test]
fn answers_from_holding_one_grid_and_one_anode_throughout_need_no_more() {
    for words in ["shuffled spare", "per-character shared spare"] {
        let truth = wired(TWENTY_BY_TWO, words);
        let (outputs, mut survey) = (outputs(&truth), fresh(&truth));
        let grid = outputs.iter().position(|bit| matches!(bit, ChainBit::Grid(_))).unwrap();
        let anode = outputs.iter().position(|bit| matches!(bit, ChainBit::Anode(_))).unwrap();
        for (bit, wired) in outputs.iter().enumerate().filter(|&(bit, _)| bit != grid) {
            let as_grid = (!matches!(wired, ChainBit::Anode(_))).then_some((bit, anode));
            for pair in as_grid.into_iter().chain([(grid, bit)]) {
                survey.answer(pair, glow(&truth, &outputs, pair)).unwrap();
            }
        }
        assert_eq!((survey.next_pair(), survey.wiring().unwrap()), (None, truth.outline().wiring));
    }
}
