//! The moves that use pixels and the stipple as applications do.

use super::player::Player;

pub fn play(_player: &mut Player) {}
