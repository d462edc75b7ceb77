//! The topics of `application.*`, each of which has its file beside this one.

use crate::recipe::case::Suite;

pub fn add(_suite: &mut Suite) {}
