use super::*;
pub(super) fn view(_: Arguments) -> Outcome { Ok(()) }
pub(super) fn lab(_: arguments::Lab) -> Outcome { Ok(()) }
