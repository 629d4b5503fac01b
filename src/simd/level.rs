//! Choosing the instruction set when the program runs.

use fearless_simd::Level;
#[cfg(target_arch = "x86_64")]
use fearless_simd::Simd;
use std::sync::LazyLock;

/// Evaluates `$body` with `$simd` bound to the token of `$level`. A token proves that its instructions are there.
///
/// Processors older than AVX2 share the target's baseline, which keeps the number of instances down to three.
macro_rules! dispatch {
    ($level:expr, $simd:ident => $body:expr) => {{
        let level: fearless_simd::Level = $level;
        $crate::simd::with_room_on_stack(|| {
            #[cfg(target_arch = "x86_64")]
            let result = if let Some($simd) = level.as_avx512() {
                $body
            } else if let Some($simd) = level.as_avx2() {
                $body
            } else {
                let $simd = level.as_sse2().expect("SSE2 is part of x86-64");
                $body
            };
            #[cfg(not(target_arch = "x86_64"))]
            let result = fearless_simd::dispatch!(level, $simd => $body);
            result
        })
    }};
}
pub(crate) use dispatch;

/// A set of vector instructions that this processor has.
#[derive(Clone, Copy)]
pub(crate) struct InstructionSet {
    /// What `RASTERLAB_SIMD` and the benchmark's report call it.
    pub name: &'static str,
    /// What [`dispatch!`] takes, to run a kernel with these instructions.
    pub level: Level,
}

/// The instruction sets that this processor has. The best comes first.
pub(crate) fn levels() -> Vec<InstructionSet> {
    let mut levels = Vec::new();
    #[cfg(target_arch = "x86_64")]
    {
        if let Some(avx512) = Level::new().as_avx512() {
            levels.push(InstructionSet { name: "avx512", level: avx512.level() });
        }
        if let Some(avx2) = Level::new().as_avx2() {
            levels.push(InstructionSet { name: "avx2", level: avx2.level() });
        }
    }
    levels.push(InstructionSet { name: "baseline", level: Level::baseline() });
    levels
}

/// The best instruction set, or the one that `RASTERLAB_SIMD` names if this processor has it.
pub(crate) fn chosen() -> InstructionSet {
    static CHOSEN: LazyLock<InstructionSet> = LazyLock::new(|| {
        let available = levels();
        let wanted = std::env::var("RASTERLAB_SIMD").unwrap_or_default();
        let named = available.iter().find(|set| set.name == wanted);
        *named.unwrap_or(&available[0])
    });
    *CHOSEN
}
