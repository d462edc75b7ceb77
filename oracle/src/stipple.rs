//! The polygon stipple pattern (14.6.2).

use crate::buffers::BufSize;
use crate::errors::Step;
use crate::expectation::Answer;
use crate::format::{Encoding, Group};
use crate::image::{Image, Pixel};
use crate::pack::Origin;
use crate::store::Direction;
use crate::trace::Trace;
use crate::unpack::Fetched;
use crate::value::Value;
use crate::{Oracle, Rule, Sink};

/// The pattern's width and height.
pub(crate) const SIDE: usize = 32;

pub(crate) fn initial_pattern() -> Image {
    let one =
        Pixel::scalar(Value::exact(1.0), Trace::at(Oracle::OBSERVER).with(Rule::StippleInitial));
    Image::uniform(Group::ColorIndex, (SIDE, SIDE), one)
}

impl Oracle {
    /// The trace of a call whose bits bypass transfer.
    pub(crate) fn bits_trace(&self) -> Trace {
        let mut trace = self.here;
        trace.note_if(self.transfer_is_active(), Rule::BitsIgnoreTransfer);
        trace
    }

    pub(crate) fn polygon_stipple(&mut self, data: &Fetched) -> Step {
        let mut checks = self.checks();
        let image = data.image(&mut checks);
        let image = checks.finish_with(image)?;
        self.stipple = image.clone().traced(self.bits_trace().with(Rule::StipplePattern));
        Ok(())
    }

    pub(crate) fn get_polygon_stipple(&mut self, limit: BufSize, sink: Sink) -> Step<Answer> {
        let mut checks = self.checks();
        let (layout, trace) = self.layout(Direction::Pack, (SIDE, SIDE), Encoding::BITS)?;
        let target = self.aim(sink, Some(layout), limit, &mut checks)?;
        let target = checks.finish_with(target)?;
        let memory =
            self.pack(&self.stipple, Origin::Stipple, &target, trace.and(self.bits_trace()));
        self.deliver(target, memory)
    }
}
