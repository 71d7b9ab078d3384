//! An LL parser as a program for the runtime's driver, and a table that predicts where to jump.

use super::decisions::Encoding;
use crate::machine::ll::Predictive;
use crate::machine::pack::{PackedRows, RowId, SparseRow};
use crate::machine::scheme::{GoalId, Step};
use crate::support::index::IdVec;
use naur_runtime::v1::{self, Instruction};

#[derive(Clone, Debug)]
pub struct LlTables {
    pub predictions: PackedRows,
    pub program: Vec<u32>,
    /// For each instruction, the scanner's context after it. It is empty if the scanner needs none.
    pub contexts: Vec<u32>,
}

impl LlTables {
    /// `context` gives the scanner's context after a step of a body of a goal, if there are contexts.
    pub(crate) fn new(
        parser: &Predictive,
        context: &dyn Fn(GoalId, usize, usize) -> Option<u32>,
    ) -> Self {
        let goals = &parser.scheme.goals;
        let fail = Instruction::Fail.encode();
        let mut rows: IdVec<RowId, SparseRow> =
            IdVec::filled(SparseRow::uniform(fail), goals.len());
        let mut program = Vec::new();
        let mut contexts = Vec::new();
        for (id, goal) in goals.entries() {
            let mut jumps = Vec::new();
            for (index, body) in goal.bodies.iter().enumerate() {
                jumps.push(Instruction::Jump(program.len() as u32).encode());
                for step in 0..body.len() {
                    if let Some(context) = context(id, index, step) {
                        contexts.resize(program.len() + step, 0);
                        contexts.push(context);
                    }
                }
                program.extend(instructions(body).map(Instruction::encode));
            }
            let prediction = &parser.predictions[id];
            let jump = |body: usize| jumps[body];
            let peek = |RowId(row)| Instruction::Peek(row).encode();
            let cells = Encoding { take: &jump, peek, fail }.cells(&prediction.cases, &mut rows);
            rows[RowId(id.0)] = SparseRow { cells, default: prediction.default.map_or(fail, jump) };
        }
        Self { predictions: PackedRows::new(&rows), program, contexts }
    }

    pub fn borrow(&self) -> v1::LlTables<'_> {
        v1::LlTables::new(self.predictions.borrow(), &self.program).with_contexts(&self.contexts)
    }
}

fn instructions(body: &[Step]) -> impl Iterator<Item = Instruction> {
    let (steps, last) = match *body {
        [ref steps @ .., Step::Call(GoalId(row))] => (steps, Instruction::TailCall(row)),
        _ => (body, Instruction::Return),
    };
    let instruction = |step: &Step| match *step {
        Step::Token(terminal) => Instruction::Token(terminal.kind()),
        Step::Call(GoalId(row)) => Instruction::Call(row),
        Step::Reduce(production) => Instruction::Reduce(v1::Production(production.0)),
    };
    steps.iter().map(instruction).chain([last])
}
