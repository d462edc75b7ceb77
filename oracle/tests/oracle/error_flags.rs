//! What glGetError may report, for a driver with one flag or many (2.3.1).

use crate::context::Verdict::{Fail, Pass};
use crate::context::{Context, Verdict, profile};
use crate::notation::*;
use pixelproof_oracle::Symptom::*;
use pixelproof_oracle::gl::*;
use pixelproof_oracle::internal::Choices;
use pixelproof_oracle::{Call, Refusal, Rule};
use rstest::rstest;

const ENUM: u32 = INVALID_ENUM;
const VALUE: u32 = INVALID_VALUE;
const OPERATION: u32 = INVALID_OPERATION;

#[derive(Clone, Copy)]
enum Event {
    Raise(u32),
    /// A call to which both INVALID_ENUM and INVALID_VALUE apply.
    RaiseEither,
    /// A call that may raise INVALID_OPERATION.
    MayRaise,
    Report(u32),
}
use Event::*;

fn call_of(event: Event) -> Call {
    match event {
        Raise(ENUM) => call!(DepthFunc(0)),
        Raise(VALUE) => call!(Scissor(0, 0, -1, 0)),
        Raise(OPERATION) => call!(End()),
        Raise(_) => call!(PopAttrib()),
        RaiseEither => call!(NewList(0, 0)),
        MayRaise => call!(GetTexImage(TEXTURE_2D, 0, RGB, FLOAT, OUT)),
        Report(_) => call!(GetError()),
    }
}

fn after(events: &[Event]) -> Context {
    events.iter().fold(Context::new(), |mut context, event| match event {
        Report(code) => {
            assert_eq!(context.report(*code), Pass);
            context
        }
        _ => context.after([call_of(*event)]),
    })
}

#[rstest]
#[case::none(&[], &[0])]
#[case::one(&[Raise(VALUE)], &[VALUE])]
#[case::the_last_code(&[Raise(STACK_UNDERFLOW)], &[STACK_UNDERFLOW])]
#[case::not_twice(&[Raise(VALUE), Report(VALUE)], &[0])]
#[case::any_that_applies(&[RaiseEither], &[ENUM, VALUE])]
#[case::but_only_one_of_them(&[RaiseEither, Report(VALUE)], &[0])]
#[case::any_order(&[Raise(ENUM), Raise(VALUE)], &[ENUM, VALUE])]
#[case::the_second_may_be_lost(&[Raise(ENUM), Raise(VALUE), Report(ENUM)], &[0, VALUE])]
#[case::the_first_may_not(&[Raise(ENUM), Raise(VALUE), Report(VALUE)], &[ENUM])]
#[case::one_code_in_two_flags(&[Raise(ENUM), Raise(ENUM), Report(ENUM)], &[0, ENUM])]
#[case::no_error_clears_all(&[Raise(ENUM), Raise(VALUE), Report(ENUM), Report(0)], &[0])]
#[case::a_freed_flag_records(&[Raise(ENUM), Report(ENUM), Raise(VALUE)], &[VALUE])]
#[case::each_report_has_its_call(&[RaiseEither, Raise(ENUM), Report(VALUE)], &[0, ENUM])]
#[case::two_calls_two_reports(&[RaiseEither, Raise(ENUM), Report(ENUM), Report(VALUE)], &[0])]
#[case::optional(&[MayRaise], &[0, OPERATION])]
#[case::optional_holds_the_flag(&[MayRaise, Raise(ENUM), Report(OPERATION)], &[0, ENUM])]
#[case::optional_excuses_nothing(&[MayRaise, Raise(ENUM)], &[ENUM, OPERATION])]
#[case::optional_does_not_free_it(&[Raise(ENUM), MayRaise, Raise(VALUE), Report(ENUM)], &[0, VALUE, OPERATION])]
#[case::something_is_due(&[Raise(ENUM), Raise(VALUE), Report(ENUM), Raise(OPERATION)], &[VALUE, OPERATION])]
// A flag for each part of the driver: the third error finds its own part's still taken.
#[case::distributed(&[Raise(ENUM), Raise(VALUE), Report(VALUE), Raise(OPERATION), Report(ENUM)], &[0, OPERATION])]
fn the_next_report_may_be(#[case] events: &[Event], #[case] codes: &[u32]) {
    assert_eq!(after(events).permitted_errors(), codes);
}

#[rstest]
#[case(&[], ENUM, Fail(Rule::ErrorNone, SpuriousError))]
#[case(&[], 0xFFFF_FFFF, Fail(Rule::ErrorNone, SpuriousError))]
#[case(&[Raise(ENUM)], 0, Fail(Rule::ArgumentErrors, MissingError))]
#[case(&[Raise(OPERATION)], ENUM, Fail(Rule::BeginEnd, WrongError))]
#[case(&[Raise(ENUM), Report(ENUM)], ENUM, Fail(Rule::ErrorFlags, SpuriousError))]
#[case(&[Raise(ENUM), Report(ENUM), MayRaise], ENUM, Fail(Rule::NoSideEffect, SpuriousError))]
#[case(&[Raise(ENUM), Raise(VALUE), Report(VALUE)], 0, Fail(Rule::ErrorFlags, MissingError))]
fn a_wrong_report_is_named(#[case] events: &[Event], #[case] code: u32, #[case] verdict: Verdict) {
    assert_eq!(after(events).report(code), verdict);
}

#[rstest]
#[case(Choices::default(), [OPERATION, 0, 0])]
#[case(Choices { optional_errors: false, ..Choices::default() }, [ENUM, 0, 0])]
#[case(Choices { error_flags: 2, ..Choices::default() }, [OPERATION, ENUM, 0])]
#[case(Choices { error_flags: 2, last_error_first: true, ..Choices::default() }, [VALUE, OPERATION, 0])]
fn the_reference_has_the_flags_that_it_is_given(
    #[case] choices: Choices,
    #[case] reports: [u32; 3],
) {
    let events = [MayRaise, RaiseEither, Raise(STACK_UNDERFLOW)];
    let mut context = Context::new().choosing(choices).after(events.map(call_of));
    assert_eq!([(); 3].map(|()| context.try_call(&call!(GetError())).unwrap().returned), reports);
}

#[rstest]
#[case(calls![Begin(POLYGON + 20)], &[ENUM])]
#[case(calls![Begin(POINTS), Begin(POINTS), End()], &[OPERATION])]
#[case(calls![Begin(POINTS), Flush(), End()], &[OPERATION])]
#[case(calls![Begin(POINTS), ClearStencil(1), End()], &[OPERATION])]
#[case(calls![Begin(POINTS), Color3f(1, 0, 0), Indexi(1), CallList(1), End()], &[0])]
#[case(calls![Clear(1)], &[VALUE])]
#[case(calls![Clear(COLOR_BUFFER_BIT | DEPTH_BUFFER_BIT | STENCIL_BUFFER_BIT | ACCUM_BUFFER_BIT)], &[0])]
#[case(calls![Enable(RGBA)], &[ENUM])]
#[case(calls![Enable(FLOAT)], &[ENUM])]
#[case(calls![Enable(0x7777)], &[ENUM])]
#[case(calls![Disable(BLEND)], &[0])]
#[case(calls![PolygonMode(FRONT_AND_BACK, 0)], &[ENUM])]
#[case(calls![PolygonMode(LEFT, FILL)], &[ENUM])]
#[case(calls![Scissor(0, 0, 0, -1)], &[VALUE])]
#[case(calls![DeleteTextures(-1, NULL)], &[VALUE])]
#[case(calls![PixelMapfv(PIXEL_MAP_I_TO_I - 1, -1, NULL)], &[ENUM, VALUE])]
#[case(calls![DrawPixels(-1, 1, 0, UNSIGNED_BYTE_3_3_2, NULL)], &[ENUM, VALUE, OPERATION])]
#[case(calls![DrawPixels(0, 0, RGB, FLOAT, NULL)], &[0])]
#[case(calls![ReadPixels(0, 0, -1, 1, RGB, FLOAT, OUT)], &[VALUE])]
#[case(calls![GetnPolygonStipple(0, OUT)], &[OPERATION])]
#[case(calls![GetnPolygonStipple(-1, OUT)], &[VALUE, OPERATION])]
fn the_errors_that_apply(#[case] calls: Vec<Call>, #[case] codes: &[u32]) {
    assert_eq!(Context::new().after(calls).permitted_errors(), codes);
}

#[rstest]
// 21.6: a stack is as deep as the driver says, and at least 16.
#[case(20, 20, 0)]
#[case(20, 21, STACK_OVERFLOW)]
#[case(4, 16, 0)]
#[case(4, 17, STACK_OVERFLOW)]
fn a_full_stack_overflows(
    #[values(call!(PushAttrib(0)), call!(PushClientAttrib(0)))] push: Call,
    #[case] limit: i32,
    #[case] pushes: usize,
    #[case] code: u32,
) {
    let context = Context::of(profile(|profile| match push {
        Call::PushAttrib { .. } => profile.max_attrib_stack_depth = limit,
        _ => profile.max_client_attrib_stack_depth = limit,
    }));
    assert_eq!(context.after(vec![push; pushes]).permitted_errors(), [code]);
}

#[rstest]
// 10.7.5: without the error, all that follows is undefined.
#[case::reported(calls![], OPERATION, false)]
#[case::not_reported(calls![], 0, true)]
#[case::perhaps_another_calls(calls![Flush()], OPERATION, true)]
fn client_state_between_begin_and_end(
    #[case] others: Vec<Call>,
    #[case] code: u32,
    #[case] undefined: bool,
) {
    let context = Context::new().after(calls![Begin(POINTS), PixelStorei(PACK_ALIGNMENT, 1)]);
    let mut context = context.after(others).after(calls![End()]);
    assert!(matches!(context.clone().try_call(&call!(Flush())), Err(Refusal::Unsafe(_))));
    assert_eq!(context.report(code), Pass);
    assert_eq!(context.0.is_undefined(), undefined);
    assert_eq!(context.try_call(&call!(Flush())).is_err(), undefined);
}

#[test]
fn an_unjudged_report_is_taken_to_be_the_preferred_one() {
    let mut context = after(&[Raise(ENUM)]);
    context.0.expect(&call!(GetError())).unwrap();
    assert_eq!(context.permitted_errors(), [0]);
}
