//! Measures naur against the Java that ANTLR generates. See `docs/performance.md`.

mod peer;

use naur::{Tree, Visit};
use peer::{Peer, Prediction};
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{env, fs};

const WARM_UP: Duration = Duration::from_secs(10);
const ROUND: Duration = Duration::from_millis(100);
const ROUNDS: usize = 21;

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// A grammar of the corpus, with naur's parser.
struct Subject {
    folder: &'static str,
    file: &'static str,
    start: &'static str,
    parse: Parse,
}

/// Builds a tree, and shows it to a function.
type Parse = fn(&str, &mut dyn FnMut(&Tree<'_>)) -> Result<(), naur::Error>;

const SUBJECTS: &[Subject] = include!(concat!(env!("OUT_DIR"), "/subjects.rs"));

fn main() -> Outcome<()> {
    let jar = env::var_os("ANTLR_JAR").filter(|_| !SUBJECTS.is_empty());
    let jar = std::path::absolute(jar.ok_or("set ANTLR_JAR and NAUR_CORPUS")?)?;
    println!("| grammar | naur, MB/s | ANTLR, MB/s | ratio | ANTLR in two stages, MB/s | ratio |");
    println!("{}|", "| --- ".repeat(6));
    let mut logarithms = [0.0; 2];
    for subject in SUBJECTS {
        let [own, plain, staged] = subject.speeds(&jar)?;
        let ratios = [own / plain, own / staged];
        println!(
            "| {} | {own:.1} | {plain:.2} | {:.1} | {staged:.2} | {:.1} |",
            subject.name(),
            ratios[0],
            ratios[1]
        );
        logarithms = [0, 1].map(|at| logarithms[at] + ratios[at].ln());
    }
    let [plain, staged] = logarithms.map(|sum| (sum / SUBJECTS.len() as f64).exp());
    println!("| geometric mean | | | {plain:.1} | | {staged:.1} |");
    Ok(())
}

impl Subject {
    fn name(&self) -> &str {
        self.folder.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    fn valid_inputs(&self) -> Outcome<Vec<PathBuf>> {
        let folder = Path::new(self.folder);
        let table = fs::read_to_string(folder.join("expected.tsv"))?;
        let valid = table.lines().filter(|row| !row.ends_with("\treject"));
        Ok(valid.filter_map(|row| Some(folder.join(row.split('\t').nth(2)?))).collect())
    }

    /// The megabytes per second of naur and of ANTLR with each prediction, each in its best round.
    fn speeds(&self, jar: &Path) -> Outcome<[f64; 3]> {
        let paths = self.valid_inputs()?;
        let texts = paths.iter().map(fs::read_to_string).collect::<Result<Vec<_>, _>>()?;

        let mut nodes = 0;
        for text in &texts {
            (self.parse)(text, &mut |tree| {
                nodes += tree.walk().filter(|it| matches!(it, Visit::Enter(_))).count();
            })?;
        }
        let mut peers = Vec::new();
        for prediction in [Prediction::Default, Prediction::TwoStage] {
            let mut peer = Peer::start(self, &paths, jar, prediction)?;
            if peer.answer()? != nodes as f64 {
                return Err(format!("the trees of {} differ", self.name()).into());
            }
            peer.seconds_per_pass(WARM_UP)?;
            peers.push(peer);
        }
        let mut best = [f64::INFINITY; 3];
        for _ in 0..ROUNDS {
            best[0] = best[0].min(self.seconds_per_pass(&texts));
            for (best, peer) in best[1..].iter_mut().zip(&mut peers) {
                *best = best.min(peer.seconds_per_pass(ROUND)?);
            }
        }
        peers.into_iter().try_for_each(Peer::stop)?;
        let megabytes = texts.iter().map(String::len).sum::<usize>() as f64 / 1e6;
        Ok(best.map(|seconds| megabytes / seconds))
    }

    fn seconds_per_pass(&self, texts: &[String]) -> f64 {
        let begin = Instant::now();
        let mut passes = 0.0;
        while begin.elapsed() < ROUND {
            for text in texts {
                drop((self.parse)(black_box(text), &mut |tree| _ = black_box(tree)));
            }
            passes += 1.0;
        }
        begin.elapsed().as_secs_f64() / passes
    }
}
