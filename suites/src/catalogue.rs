//! The list of all named cases.

use crate::cases::*;
use crate::recipe::case::{Case, Suite};
use std::sync::LazyLock;

const FILES: &[fn(&mut Suite)] = &[
    after::add,
    application::topics::add,
    bitmap::add,
    buffer::add,
    error::add,
    helper::add,
    history::add,
    image::abgr::add,
    image::assorted::add,
    image::bits::add,
    image::buffer::add,
    image::clipped::add,
    image::error::add,
    image::float_texture::add,
    image::format::add,
    image::framebuffer::add,
    image::history::add,
    image::ignores::add,
    image::interlude::add,
    image::internal_format::add,
    image::into::add,
    image::list::add,
    image::long::add,
    image::mipmap::add,
    image::other_depths::add,
    image::overlap::add,
    image::pair::add,
    image::placement::add,
    image::range::add,
    image::round::add,
    image::stack::add,
    image::store::add,
    image::swap_bytes::add,
    image::transfer::add,
    image::under::add,
    image::zoom::add,
    imaging::color_table::add,
    imaging::convolution::add,
    imaging::error::add,
    imaging::history::add,
    imaging::scale_bias::add,
    imaging::statistics::add,
    imaging::under::add,
    index_mode::add,
    initial::add,
    interlude::add,
    list::add,
    map::add,
    stack::add,
    stipple::assorted::add,
    stipple::draw::add,
    stipple::getn::add,
    stipple::not_applied::add,
    stipple::pack::add,
    stipple::unpack::add,
    store::add,
    transfer::add,
];

fn gather(wants_thorough: bool) -> Vec<Case> {
    let mut suite = Suite::new(wants_thorough);
    FILES.iter().for_each(|add| add(&mut suite));
    suite.finish()
}

/// The cases of a default run, sorted by name.
pub fn cases() -> &'static [Case] {
    static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| gather(false));
    &CASES
}

/// Every case, the thorough ones too, sorted by name.
pub fn all_cases() -> &'static [Case] {
    static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| gather(true));
    &CASES
}
