//! The timing of a movie: which of its frames a file shows, and for how many ticks of the file's clock.

/// How a format counts time.
#[derive(Clone, Copy)]
pub(super) struct Clock {
    pub ticks_per_second: u16,
    /// The fewest ticks for which a frame may be shown.
    pub min_delay: u16,
}

impl Clock {
    /// The most frames that can be shown in a second.
    pub fn max_rate(self) -> f64 {
        f64::from(self.ticks_per_second) / f64::from(self.min_delay)
    }
}

/// One frame as the file has it.
#[derive(Debug, PartialEq)]
pub(super) struct Showing {
    /// The index of the frame in the movie.
    pub frame: u32,
    /// For how many ticks it is shown.
    pub delay: u16,
}

/// The frames that a file shows of a movie that has `frame_count` of them, at `fps` a second.
///
/// Rounding each frame's length alone would add up: at 30 frames and 100 ticks a second every frame would get 3
/// ticks, and the movie would run a tenth short. So it is the moment at which a frame starts that is rounded:
///
/// ```text
/// true start    0     3.33    6.67    10
/// rounded       0     3       7       10
/// delay            3      4       3
/// ```
///
/// A movie that is faster than the clock allows is sampled again at the clock's greatest rate. That leaves out some of
/// its frames, and keeps its length.
pub(super) fn schedule(frame_count: u32, fps: f64, clock: Clock) -> impl ExactSizeIterator<Item = Showing> {
    debug_assert!(frame_count > 0, "a movie has a frame");
    // `rate` is the frames a second that the file has. `tick_of` gives the tick at which a frame starts, at some rate.
    let rate = fps.min(clock.max_rate());
    let tick_of = move |index: u32, rate: f64| (f64::from(index) * f64::from(clock.ticks_per_second) / rate).round();

    // Even the shortest movie shows one frame. If the movie is too fast, the file has as many as fit at the least
    // delay.
    let min_delay = f64::from(clock.min_delay);
    let last_tick = tick_of(frame_count, fps).max(min_delay);
    let shown_count = if rate < fps { (last_tick / min_delay) as u32 } else { frame_count };

    (0..shown_count).map(move |index| {
        // The last frame takes up whatever time is left.
        let start = tick_of(index, rate);
        let end = if index + 1 == shown_count { last_tick } else { tick_of(index + 1, rate) };
        let nearest_frame = (f64::from(index) * fps / rate).round() as u32;
        Showing { frame: nearest_frame.min(frame_count - 1), delay: (end - start) as u16 }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const HUNDREDTHS: Clock = Clock { ticks_per_second: 100, min_delay: 2 };

    #[test]
    fn rounding_does_not_add_up() {
        let delays: Vec<u16> = schedule(30, 30.0, HUNDREDTHS).map(|showing| showing.delay).collect();
        assert_eq!(delays[..3], [3, 4, 3]);
        assert_eq!(delays.iter().sum::<u16>(), 100);
    }

    #[test]
    fn at_twice_the_greatest_rate_every_other_frame_is_shown() {
        let showings: Vec<Showing> = schedule(7, 100.0, HUNDREDTHS).collect();
        let expected = [Showing { frame: 0, delay: 2 }, Showing { frame: 2, delay: 2 }, Showing { frame: 4, delay: 3 }];
        assert_eq!(showings, expected);
    }

    #[test]
    fn no_delay_is_too_short_and_the_length_is_kept() {
        for fps in [0.1, 24.0, 49.9, 50.0, 50.1, 60.0, 144.0, 1000.0] {
            for frame_count in 1..200 {
                let delays: Vec<u16> = schedule(frame_count, fps, HUNDREDTHS).map(|showing| showing.delay).collect();
                assert!(delays.iter().all(|&delay| delay >= 2), "{frame_count} at {fps}: {delays:?}");

                let length: f64 = delays.iter().copied().map(f64::from).sum();
                let expected = (100.0 * f64::from(frame_count) / fps).max(2.0);
                assert!((length - expected).abs() <= 0.5, "{frame_count} at {fps}: {length}");
            }
        }
    }
}
