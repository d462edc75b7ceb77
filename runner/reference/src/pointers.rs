//! Reads and writes the caller's memory, and exactly as much of it as a call may.

use crate::context::{Answer, Context, PROFILE};
use pixelproof_oracle::internal::Arg;
use pixelproof_oracle::{Call, Data, Element, Expectation, Sink, Source};

/// Gives a call its pointer. It has had `NULL` so far.
///
/// # Safety
///
/// Unless a pixel buffer is bound, `pointer` must be null or lead to all that the call reads.
unsafe fn point(context: &Context, call: Call, pointer: *mut u8) -> Option<Call> {
    let (extent, element) = (context.oracle.client_extent(&call), call.element()?);
    let extent = extent.filter(|_| !pointer.is_null());
    if let Some((name, _)) = call.sink() {
        return call
            .with(name, Arg::Sink(extent.map_or(Sink::Offset(pointer.addr()), |_| Sink::FRESH)));
    }
    let (name, _) = call.source()?;
    let Some(extent) = extent else {
        return call.with(name, Arg::Source(Source::Offset(pointer.addr())));
    };
    // A map that is too large is an error, and its values need not be there to be read.
    let too_many = PROFILE.largest_map() + 1;
    if call.name().starts_with("glPixelMap") && call.number("size")? >= too_many.into() {
        let zeros = Data::new(element, vec![0; too_many as usize]);
        return call
            .with("size", Arg::Number(too_many.into()))?
            .with(name, Arg::Source(zeros.into()));
    }
    // SAFETY: passed on to the caller.
    let bytes = unsafe { std::slice::from_raw_parts(pointer, extent) };
    let element = if extent.is_multiple_of(element.size()) { element } else { Element::Ubyte };
    call.with(name, Arg::Source(Data::from_bytes(element, bytes).into()))
}

/// Writes the bits that the reference writes, and touches no byte that has none of them.
///
/// # Safety
///
/// `pointer` must lead to all that the call writes.
unsafe fn write(expectation: &Expectation, pointer: *mut u8) {
    // Those bits are the ones that come out the same over zeros and over ones.
    let [over_zeros, over_ones] = [0, 0xFF].map(|fill| {
        let mut observation = expectation.blank();
        observation.output_mut().fill(fill);
        expectation.answer_into(&mut observation);
        observation
    });
    let (new, other) = (over_zeros.output(), over_ones.output());
    // SAFETY: passed on to the caller.
    unsafe {
        if new == other {
            return pointer.copy_from_nonoverlapping(new.as_ptr(), new.len());
        }
        for (at, (new, other)) in new.iter().zip(other).enumerate() {
            match new ^ other {
                0 => pointer.add(at).write(*new),
                0xFF => {}
                kept => pointer.add(at).write(pointer.add(at).read() & kept | new),
            }
        }
    }
}

/// Makes a call whose pointer, if it has one, is `pointer`. Gives its return value, or 0.
///
/// # Safety
///
/// The pointer must be one that OpenGL allows for the call.
pub unsafe fn make(
    context: &mut Context,
    mut call: Call,
    pointer: Option<*mut u8>,
) -> Result<usize, String> {
    if let Some(pointer) = pointer {
        // SAFETY: passed on to the caller.
        call = unsafe { point(context, call, pointer) }.ok_or("the call takes no pointer")?;
    }
    let output = pointer.filter(|_| call.sink().is_some_and(|(_, sink)| sink == Sink::FRESH));
    match (context.call(call)?, output) {
        (Answer::Returned(value), _) => return Ok(value),
        (Answer::Modelled(expectation), None) => {
            return Ok(expectation.preferred().returned as usize);
        }
        // SAFETY: passed on to the caller.
        (Answer::Modelled(expectation), Some(output)) => unsafe { write(&expectation, output) },
        // SAFETY: passed on to the caller.
        (Answer::Output(data), Some(output)) => unsafe {
            output.copy_from_nonoverlapping(data.bytes().as_ptr(), data.bytes().len());
        },
        _ => {}
    }
    Ok(0)
}
