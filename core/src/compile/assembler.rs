//! Collects a routine's instructions, and resolves its labels.
//!
//! Handlers go into cold sections, which are laid out after the hot one, so that the code of a
//! `try` that succeeds has nothing to jump over.

use foldhash::HashSet;

use crate::bytecode::{Instruction, Jump, Landmark, Region, RegionId, RegionKind, Site};
use crate::tree::Checkpoint;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Label(u32);

/// Something that a check has shown, and that then stays true for the rest of the call.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Fact {
    /// The register of this index is not unset.
    IsSet(usize),
    ReceiverIsWritable,
}

#[derive(Default)]
struct LabelState {
    /// The section, and the index in it.
    place: Option<(usize, usize)>,
    /// How many instructions had been emitted when it was first aimed at.
    first_use: Option<usize>,
}

#[derive(Default)]
struct Section {
    code: Vec<Instruction>,
    sites: Vec<Site>,
    is_dead_end: bool,
}

#[derive(Default)]
pub(super) struct Assembler {
    sections: Vec<Section>,
    current: usize,
    emitted: usize,
    labels: Vec<LabelState>,
    /// Their places are labels until the end.
    regions: Vec<Region>,
    landmarks: Vec<Landmark>,
    /// What holds on every way to this point, with how many instructions came before each.
    facts: Vec<(Fact, usize)>,
    known: HashSet<Fact>,
}

pub(super) struct Assembled {
    pub code: Vec<Instruction>,
    pub sites: Vec<Site>,
    pub regions: Vec<Region>,
    pub landmarks: Vec<Landmark>,
}

impl Label {
    /// Stands for the jump until the label has its place.
    pub fn jump(self) -> Jump {
        Jump(self.0.cast_signed())
    }
}

impl Assembler {
    pub fn new() -> Self {
        Self {
            sections: vec![Section::default()],
            ..Self::default()
        }
    }

    pub fn label(&mut self) -> Label {
        self.labels.push(LabelState::default());
        Label(self.labels.len() as u32 - 1)
    }

    pub fn emit(&mut self, mut instruction: Instruction, site: Site) {
        if let Some(jump) = instruction.jump_mut() {
            self.aim_at(Label(jump.0.cast_unsigned()));
        }
        let section = &mut self.sections[self.current];
        section.is_dead_end = instruction.never_falls_through();
        section.code.push(instruction);
        section.sites.push(site);
        self.emitted += 1;
    }

    pub fn is_reachable(&self) -> bool {
        !self.sections[self.current].is_dead_end
    }

    /// Places a label that is reached only from the code before it, or from a loop that it starts.
    pub fn bind(&mut self, label: Label) {
        let section = &mut self.sections[self.current];
        let state = &mut self.labels[label.0 as usize];
        state.place = Some((self.current, section.code.len()));
        section.is_dead_end = false;
        if let Some(first_use) = state.first_use {
            self.forget_since(first_use);
        }
    }

    /// Places a label only if something has been aimed at it, as nothing later will be.
    pub fn join(&mut self, label: Label) {
        if self.labels[label.0 as usize].first_use.is_some() {
            self.bind(label);
        }
    }

    /// Places a label that may be reached from anywhere.
    pub fn bind_entry(&mut self, label: Label) {
        self.bind(label);
        self.facts.clear();
        self.known.clear();
    }

    /// Gives what [`Assembler::leave_cold`] needs.
    pub fn enter_cold(&mut self) -> usize {
        self.current += 1;
        if self.current == self.sections.len() {
            self.sections.push(Section::default());
        }
        self.emitted
    }

    pub fn leave_cold(&mut self, entered: usize) {
        assert!(!self.is_reachable(), "cold code ends by leaving");
        self.current -= 1;
        self.forget_since(entered);
    }

    pub fn add_region(
        &mut self,
        kind: RegionKind,
        handler: Label,
        parent: Option<RegionId>,
    ) -> RegionId {
        self.aim_at(handler);
        self.regions.push(Region {
            kind,
            handler: handler.0,
            parent,
        });
        self.regions.len() as RegionId - 1
    }

    pub fn add_landmark(&mut self, checkpoint: &Checkpoint, same: Label, next: Label) -> u32 {
        self.landmarks.push(Landmark {
            block: checkpoint.block.clone(),
            index: checkpoint.index,
            line: checkpoint.line,
            same: same.0,
            next: next.0,
        });
        self.landmarks.len() as u32 - 1
    }

    pub fn knows(&self, fact: Fact) -> bool {
        self.known.contains(&fact)
    }

    /// Notes what the last instruction has made sure of.
    pub fn learn(&mut self, fact: Fact) {
        if self.known.insert(fact) {
            self.facts.push((fact, self.emitted));
        }
    }

    fn aim_at(&mut self, label: Label) {
        self.labels[label.0 as usize]
            .first_use
            .get_or_insert(self.emitted);
    }

    fn forget_since(&mut self, emitted: usize) {
        while let Some((fact, _)) = self.facts.pop_if(|(_, learned)| *learned > emitted) {
            self.known.remove(&fact);
        }
    }

    pub fn finish(mut self) -> Assembled {
        // The machine does not check where it runs, so this is checked here.
        assert!(
            self.sections.iter().all(|it| it.is_dead_end),
            "no code runs off its end"
        );
        let mut starts = vec![0];
        let mut whole = self.sections.remove(0);
        for mut section in self.sections {
            starts.push(whole.code.len());
            whole.code.append(&mut section.code);
            whole.sites.append(&mut section.sites);
        }
        let place_of = |label: u32| {
            let place = self.labels[label as usize].place;
            let (section, index) = place.expect("each label that is used is placed");
            (starts[section] + index) as u32
        };
        for (here, instruction) in (0..).zip(&mut whole.code) {
            if let Instruction::PushHandler { to, pc } = instruction {
                *pc = place_of(to.0.cast_unsigned());
            }
            if let Some(jump) = instruction.jump_mut() {
                jump.0 = place_of(jump.0.cast_unsigned()).cast_signed() - here;
            }
        }
        for region in &mut self.regions {
            region.handler = place_of(region.handler);
        }
        for landmark in &mut self.landmarks {
            landmark.same = place_of(landmark.same);
            landmark.next = place_of(landmark.next);
        }
        Assembled {
            code: whole.code,
            sites: whole.sites,
            regions: self.regions,
            landmarks: self.landmarks,
        }
    }
}
