//! Constants, arrays, signatures and rules, as the other crates use them.

use crate::context::Context;
use crate::notation::*;
use pixelproof_oracle::internal::{Arg, Encoding, Layout, Param, SIGNATURES, Slot};
use pixelproof_oracle::{Data, Element, Rule, Source, gl};
use rstest::rstest;

#[rstest]
#[case(0x0C76, "GL_PIXEL_MAP_R_TO_R")]
#[case(0x0200, "GL_NEVER")]
#[case(0xFF, "255")]
#[case(0x10F, "0x010F")]
fn an_enum_is_described(#[case] value: u32, #[case] text: &str) {
    assert_eq!(gl::describe(value), text);
}

#[test]
fn every_name_has_a_value() {
    assert_eq!([gl::value("GL_BITMAP"), gl::value("GL_NOTHING")], [Some(0x1A00), None]);
    assert!(gl::names().any(|name| name == "GL_BITMAP"));
    assert!(gl::names().all(|name| gl::value(name).is_some()));
}

#[rstest]
// Table 2.2.
#[case(Element::Byte, "GLbyte", 1, Some((-128.0, 127.0)))]
#[case(Element::Ushort, "GLushort", 2, Some((0.0, 65535.0)))]
#[case(Element::Int, "GLint", 4, Some((-2147483648.0, 2147483647.0)))]
#[case(Element::Double, "GLdouble", 8, None)]
fn an_element_is_its_c_type(
    #[case] element: Element,
    #[case] name: &str,
    #[case] size: usize,
    #[case] range: Option<(f64, f64)>,
) {
    assert_eq!((element.c_name(), element.size(), element.range()), (name, size, range));
}

#[test]
fn an_array_converts_as_c_does() {
    let data = Data::new(Element::Short, [-2.9, 40000.0]);
    assert_eq!(data.bytes(), [(-2i16).to_ne_bytes(), 40000u16.to_ne_bytes()].concat());
    assert_eq!((data.element(), data.values().collect()), (Element::Short, vec![-2.0, -25536.0]));
    assert_eq!(Data::from_bytes(Element::Uint, &[1; 11]).bytes(), [1; 8]);
    assert_eq!(Data::new(Element::Double, [0.1]).values().next(), Some(0.1));
}

#[test]
fn a_call_can_be_taken_apart_and_changed() {
    let call = call!(DrawPixels(2, 1, gl::RED, gl::SHORT, NULL));
    assert_eq!(
        (call.name(), call.number("width"), call.number("depth")),
        ("glDrawPixels", Some(2.0), None)
    );
    assert_eq!((call.source(), call.sink()), (Some(("pixels", NULL)), None));
    assert_eq!(call.element(), Some(Element::Short));
    assert_eq!(
        call.with("height", Arg::Number(3.0)),
        Some(call!(DrawPixels(2, 3, gl::RED, gl::SHORT, NULL)))
    );
    assert_eq!(call.with("height", Arg::Source(Source::Offset(3))), None);
    assert_eq!(call.signature().call(vec![]), None);
    assert_eq!(call!(GetPolygonStipple(OUT)).sink(), Some(("mask", OUT)));
}

#[test]
fn a_call_has_at_most_one_pointer() {
    let is_pointer = |(_, param): &&(&str, Param)| param.is_input() || param.is_output();
    assert!(
        SIGNATURES.iter().all(|signature| signature.params.iter().filter(is_pointer).count() <= 1)
    );
}

#[test]
fn an_expectation_shows_its_layout() {
    let mut context = Context::new().after(calls![PixelStorei(gl::PACK_LSB_FIRST, 1)]);
    let mut expect = |call| context.0.expect(&call).unwrap();
    let stipple = expect(call!(GetPolygonStipple(OUT)));
    assert_eq!(stipple.layout(), Some(&Layout::new(32, 32, Encoding::BITS, [0, 1, 0, 0, 0, 4])));
    assert!(stipple.layout().unwrap().is_lsb_first());
    let map = expect(call!(GetPixelMapusv(gl::PIXEL_MAP_I_TO_I, OUT)));
    assert_eq!((map.element(), map.layout().unwrap().is_lsb_first()), (Element::Ushort, false));
    assert_eq!(expect(call!(IsEnabled(gl::DITHER))).returned().unwrap().hull(), Some((1.0, 1.0)));
}

#[test]
fn every_rule_has_its_own_id_a_statement_and_a_source() {
    for rule in Rule::ALL {
        assert_eq!(Rule::from_id(rule.id()), Some(*rule));
        assert!(rule.statement().ends_with('.'), "{rule:?}");
        assert!(rule.sources()[0].starts_with("OpenGL 4.6"), "{rule:?}");
    }
    assert_eq!(Rule::from_id("map.endpoints"), Some(Rule::MapEndpoints));
}

#[test]
fn a_command_in_error_still_returns_nothing() {
    assert_eq!(Context::new().0.expect(&call!(End())).unwrap().returned(), None);
}

#[test]
fn equal_alternatives_are_shown_once() {
    // An index of 0 is 0 whether or not it is scaled.
    let expectation =
        Context::new().0.expect(&call!(GetPixelMapusv(gl::PIXEL_MAP_I_TO_I, OUT))).unwrap();
    assert_eq!(
        expectation.memory().unwrap().get(Slot::whole(Element::Ushort, 0)).spans().count(),
        1
    );
}
