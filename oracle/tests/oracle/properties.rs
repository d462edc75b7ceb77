//! What must hold for all inputs, tried on seeded samples.

use crate::context::{Context, version};
use crate::generate::{Calls, Legal, StoreModes};
use crate::notation::*;
use pixelproof_oracle::gl::*;
use pixelproof_oracle::internal::{Encoding, Format, Type, round_trip};
use pixelproof_oracle::{Call, Data, Element, Oracle, Visual};
use quickcheck::{Gen, QuickCheck, Testable};

const SEQUENCES: u64 = 60;

fn check(samples: u64, property: impl Testable) {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(60, 1))
        .tests(samples)
        .max_tests(samples)
        .quickcheck(property);
}

/// What a query writes, as data for another call.
fn output(context: &mut Context, query: Call) -> Data {
    bytes(context.try_call(&query).unwrap().output())
}

fn with_modes(context: Context, modes: &StoreModes) -> Context {
    context.after(modes.calls(PACK_SWAP_BYTES)).after(modes.calls(UNPACK_SWAP_BYTES))
}

#[test]
fn a_packed_stipple_unpacks_to_itself() {
    fn property(seed: Vec<u8>, modes: StoreModes) -> bool {
        let pattern = bytes(seed.into_iter().chain([0x1D]).cycle().take(128).collect::<Vec<_>>());
        let mut packer =
            with_modes(Context::new().after(calls![PolygonStipple(pattern.clone())]), &modes);
        let packed = output(&mut packer, call!(GetPolygonStipple(OUT)));
        let unpacker = Context::new().after(modes.calls(UNPACK_SWAP_BYTES));
        output(&mut unpacker.after(calls![PolygonStipple(packed)]), call!(GetPolygonStipple(OUT)))
            == pattern
    }
    check(30, property as fn(_, _) -> _);
}

#[test]
fn a_packed_image_unpacks_to_what_packs_the_same() {
    fn property(seed: u64, format: usize, ty: usize, modes: StoreModes) -> bool {
        let (format, ty) =
            (Format::ALL[format % Format::ALL.len()].gl, Type::ALL[ty % Type::ALL.len()].gl);
        // Luminance is summed on its way out, and an RGBA framebuffer has no indices to give.
        let is_reversible =
            !matches!(format, LUMINANCE | LUMINANCE_ALPHA | COLOR_INDEX | DEPTH_COMPONENT);
        let (format, ty) = match Encoding::new(format, ty) {
            Some(_) if is_reversible => (format, ty),
            _ if ty == BITMAP => (STENCIL_INDEX, ty),
            _ => (if Encoding::new(RGB, ty).is_some() { RGB } else { BGRA }, ty),
        };
        let noise = bytes([seed, !seed, seed.rotate_left(13)].map(u64::to_ne_bytes).concat());
        let drawn = Context::new().after(calls![
            DrawPixels(3, 2, RGBA, UNSIGNED_BYTE, noise.clone()),
            DrawPixels(3, 2, STENCIL_INDEX, UNSIGNED_BYTE, noise),
        ]);
        let read = call!(ReadPixels(0, 0, 3, 2, format, ty, OUT));
        let packed = output(&mut with_modes(drawn, &modes), read.clone());
        let redrawn = with_modes(Context::new(), &modes).after(calls![DrawPixels(
            3,
            2,
            format,
            ty,
            packed.clone()
        )]);
        output(&mut redrawn.clone(), read) == packed
    }
    check(150, property as fn(_, _, _, _) -> _);
}

#[test]
fn conversion_is_monotonic() {
    fn property(code: u32, step: u16) -> bool {
        let codes = [code, code.saturating_add(step.into())].map(f64::from);
        let scales = [(Element::Uint, 1.0), (Element::Ushort, 65536.0), (Element::Float, 4e9)];
        scales.into_iter().all(|(element, divisor)| {
            let given = Data::new(element, codes.map(|code| code / divisor));
            let results: Vec<_> = given.values().map(|value| round_trip(element, value)).collect();
            results[0].iter().zip(&results[1]).all(|(lesser, greater)| {
                let (below, above) = (lesser.hull().unwrap(), greater.hull().unwrap());
                below.0 <= above.0
                    && below.1 <= above.1
                    && lesser.preferred() <= greater.preferred()
            })
        })
    }
    check(500, property as fn(_, _) -> _);
}

#[test]
fn the_reference_gives_a_ushort_back_unchanged() {
    fn property(code: u16) -> bool {
        round_trip(Element::Ushort, code.into())[2].preferred() == f64::from(code)
    }
    check(500, property as fn(_) -> _);
}

type Stage<'a> = &'a dyn Fn(&Oracle) -> Vec<Call>;

/// Whether the judge accepts all that the driver answers, to the calls and to those that close them.
fn accepts(mut judge: Oracle, mut driver: Oracle, calls: &[Call]) -> bool {
    let stages: [Stage; 3] =
        [&|_| calls.to_vec(), &Oracle::draining_calls, &Oracle::inspecting_calls];
    stages.iter().all(|stage| {
        stage(&judge).iter().all(|call| {
            // A refused call is never sent, and may leave an oracle half changed.
            let mut trial = judge.clone();
            let Ok(expectation) = trial.expect(call) else { return true };
            judge = trial;
            let answer = driver.expect(call).unwrap().preferred();
            judge.judge(&expectation, &answer).is_none()
        })
    })
}

fn oracle(is_old: bool, has_indices: bool) -> Oracle {
    let visual = if has_indices { Visual::ColorIndex } else { Visual::Rgba };
    Oracle::new(if is_old { version(2, 1) } else { version(4, 6) }, visual).unwrap()
}

#[test]
fn every_legal_driver_is_accepted() {
    fn property(calls: Calls<40>, Legal(choices): Legal, is_old: bool, has_indices: bool) -> bool {
        let judge = oracle(is_old, has_indices);
        accepts(judge.clone(), judge.with_choices(choices), &calls.0)
    }
    check(SEQUENCES, property as fn(_, _, _, _) -> _);
}

#[test]
fn any_call_is_answered_or_refused() {
    fn property(calls: Calls<4>, is_old: bool, has_indices: bool) -> bool {
        accepts(oracle(is_old, has_indices), oracle(is_old, has_indices), &calls.0)
    }
    check(SEQUENCES, property as fn(_, _, _) -> _);
}
