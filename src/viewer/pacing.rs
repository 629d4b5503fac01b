//! How finely to draw, so that the view answers at once and is then refined.
//!
//! The qualities form a ladder. A request's first pass is drawn on the highest rung that has lately proved quick
//! enough. While no other request comes, later passes climb from there to the top.
//!
//! A *request* is a view that the window wants drawn, and a *pass* is one drawing of it.

use crate::render::Quality;
use crate::scene::options::Engine;
use std::time::Duration;

/// The first pass should take no longer than this.
const PROMPT: Duration = Duration::from_millis(36);
/// A scene with more triangles than this is guessed to be slow.
const MANY_TRIANGLES: u64 = 5_000_000;

/// A quality with one sample for each pixel, at 1 / `coarseness` of the width and the height.
const fn draft(coarseness: u32) -> Quality {
    Quality { draft: true, coarseness }
}

/// The qualities, from the least. Each is about two to four times the work of the one before.
const LADDER: [Quality; 8] = [draft(16), draft(8), draft(6), draft(4), draft(3), draft(2), draft(1), Quality::FULL];

/// A place on the ladder of qualities.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rung(usize);

impl Rung {
    /// The finished picture.
    pub const TOP: Self = Self(LADDER.len() - 1);
    /// Every pixel is drawn, with one sample.
    const FINEST_DRAFT: Self = Self(LADDER.len() - 2);
    /// Where a scene that is guessed to be slow starts.
    const CAUTIOUS: Self = Self(1);

    pub fn quality(self) -> Quality {
        LADDER[self.0]
    }

    /// The rung of the next pass. It goes up two at a time, but does not pass over the finest draft.
    pub fn refined(self) -> Self {
        if self < Self::FINEST_DRAFT { Self(self.0 + 2).min(Self::FINEST_DRAFT) } else { Self::TOP }
    }

    /// The rung so many below this one, or the lowest.
    fn down(self, rungs: usize) -> Self {
        Self(self.0.saturating_sub(rungs))
    }
}

/// What a frame's time mostly depends on. What was learnt of one workload says nothing of another.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Workload {
    pub engine: Engine,
    /// The engine of the scene that it is compared with, or else the same again.
    pub other_engine: Engine,
    pub triangles: u64,
}

impl Workload {
    /// The rung to start on before any pass has been timed. Only the fast rasterizer, with a scene that is not huge, is
    /// trusted to draw every pixel in time.
    fn first_guess(self) -> Rung {
        let is_rasterized = self.engine == Engine::Raster && self.other_engine == Engine::Raster;
        if is_rasterized && self.triangles <= MANY_TRIANGLES { Rung::FINEST_DRAFT } else { Rung::CAUTIOUS }
    }
}

/// The rung on which first passes are drawn, as it has been learnt from how long passes take.
#[derive(Clone, Copy)]
pub(super) struct Pace {
    workload: Workload,
    pub first_rung: Rung,
}

impl Pace {
    /// The pace for a workload. It is the earlier one, if that was for the same.
    pub fn for_workload(workload: Workload, earlier: Option<Self>) -> Self {
        match earlier {
            Some(pace) if pace.workload == workload => pace,
            _ => Self { workload, first_rung: workload.first_guess() },
        }
    }

    /// Learns from a request's first pass, which was drawn on [`Self::first_rung`]. A slow pass lowers that by one
    /// rung, and a very slow one by two.
    pub fn learn_from_first_pass(&mut self, took: Duration) {
        if took > 4 * PROMPT {
            self.first_rung = self.first_rung.down(2);
        } else if took > PROMPT {
            self.first_rung = self.first_rung.down(1);
        } else {
            self.settle_at(self.first_rung, took);
        }
    }

    /// Learns from a pass that refined an earlier one. If it was quick, it could have been the first.
    pub fn learn_from_later_pass(&mut self, rung: Rung, took: Duration) {
        if took < PROMPT / 2 {
            self.settle_at(rung, took);
        }
    }

    /// Starts on a rung that has proved quick enough, or on the next if there was time to spare. The top rung is
    /// several times the work of the one below, so it is never taken on trust.
    fn settle_at(&mut self, rung: Rung, took: Duration) {
        // The next rung is up to four times the work.
        let has_time_to_spare = took < PROMPT / 4 && rung < Rung::FINEST_DRAFT;
        self.first_rung = if has_time_to_spare { Rung(rung.0 + 1) } else { rung };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pace(engine: Engine) -> Pace {
        Pace::for_workload(Workload { engine, other_engine: engine, triangles: 1000 }, None)
    }

    #[test]
    fn every_rung_is_refined_through_the_finest_draft_to_the_top() {
        for start in 0..LADDER.len() - 1 {
            let mut rung = Rung(start);
            while rung.refined() != Rung::TOP {
                assert!(rung.refined() > rung);
                rung = rung.refined();
            }
            assert_eq!(rung, Rung::FINEST_DRAFT);
        }
    }

    #[test]
    fn slow_passes_lower_the_first_rung_and_quick_ones_raise_it() {
        let mut slow = pace(Engine::Raster);
        slow.learn_from_first_pass(2 * PROMPT);
        assert_eq!(slow.first_rung.quality(), draft(2));

        let mut quick = pace(Engine::Trace);
        for _ in 0..LADDER.len() {
            quick.learn_from_first_pass(PROMPT / 10);
        }
        assert_eq!(quick.first_rung, Rung::FINEST_DRAFT);

        quick.learn_from_later_pass(Rung::TOP, PROMPT / 3);
        assert_eq!(quick.first_rung, Rung::TOP);
    }
}
