//! Explanations of the form "the answer would be right if the script had said this instead".

use crate::findings::calls::functions::{self, argument, family};
use crate::findings::calls::modes::{self, BIASES, PACK, SCALES, UNPACK, bare};
use crate::findings::edits::draft::with;
use crate::findings::edits::probes::with_slack;
use crate::findings::failures::specimen::Specimen;
use crate::findings::failures::symptom::Symptom;
use crate::findings::ingredients::ingredient::{Circumstance::*, Ingredient};
use pixelproof_oracle::internal::{Encoding, Format, PixelMap, Type};
use pixelproof_oracle::{Call, Call::*, Profile, gl};
use pixelproof_reports::internal::Deed;
use std::sync::Arc;

/// A failure, and the position of its call at fault.
struct Inquiry<'a> {
    specimen: &'a Specimen,
    at: usize,
    profile: &'a Arc<Profile>,
}

impl Inquiry<'_> {
    /// Whether the observed output is permitted with each call replaced by those that `edit` gives.
    fn fits(&self, edit: impl Fn(usize, &Call) -> Vec<Call>) -> bool {
        let (reproducer, calls) = (&self.specimen.reproducer, self.specimen.calls());
        let edited: Vec<Call> =
            calls.iter().enumerate().flat_map(|(at, it)| edit(at, it)).collect();
        let output = reproducer.failure.output.bytes();
        if output.is_empty()
            || edited == calls
            || edited.last().map(Call::name) != calls.last().map(Call::name)
        {
            return false;
        }
        let sent: Vec<Call> = edited.iter().map(with_slack).collect();
        let Some((mut oracle, expectation)) = reproducer.replay(&sent, self.profile) else {
            return false;
        };
        // Where any value is permitted, every explanation fits.
        let layout = expectation.layout().zip(expectation.memory()).zip(reproducer.failure.spot);
        if layout.is_some_and(|((layout, memory), [x, y, nth])| {
            x < layout.width
                && y < layout.height
                && nth < layout.encoding.format.components.len()
                && memory.get(layout.slot(x, y, nth)).is_unspecified()
        }) {
            return false;
        }
        let mut observation = expectation.blank();
        let size = observation.output().len().min(output.len());
        let fill = observation.output().first().copied();
        if size < observation.output().len() {
            // The rest went past the caller's memory, where it cannot be seen.
            expectation.answer_into(&mut observation);
        }
        observation.output_mut()[..size].copy_from_slice(&output[..size]);
        let is_rest_untouched = output[size..].iter().all(|byte| Some(*byte) == fill);
        size > 0 && is_rest_untouched && oracle.judge(&expectation, &observation).is_none()
    }

    fn fits_without(&self, is_dropped: impl Fn(usize, &Call) -> bool) -> bool {
        self.fits(|at, call| if is_dropped(at, call) { Vec::new() } else { vec![call.clone()] })
    }

    fn fits_call(&self, other: Option<Call>) -> bool {
        other.is_some_and(|other| {
            self.fits(|at, call| vec![if at == self.at { other.clone() } else { call.clone() }])
        })
    }

    /// The value of a mode for the call at fault.
    fn mode(&self, pname: u32) -> f64 {
        let mut settings = self.specimen.calls()[..self.at].iter().filter_map(modes::setting);
        settings.rfind(|(name, _)| *name == pname).map_or(modes::initial(pname), |(_, value)| value)
    }

    /// Whether it fits with some modes changed for the call at fault alone.
    fn fits_modes(&self, changes: &[(u32, f64)]) -> bool {
        let set = changes.iter().map(|(pname, value)| modes::set(*pname, *value));
        let back = changes.iter().map(|(pname, _)| modes::set(*pname, self.mode(*pname)));
        let back = back.filter(|_| self.at < self.specimen.reproducer.last());
        changes.iter().any(|(pname, value)| *value != self.mode(*pname))
            && self.fits(|at, call| match at == self.at {
                true => set.clone().chain([call.clone()]).chain(back.clone()).collect(),
                false => vec![call.clone()],
            })
    }

    fn modes(&self) -> Vec<u32> {
        let ingredients = self.specimen.ingredients(self.at).into_iter();
        ingredients
            .filter_map(|it| if let Ingredient::Mode(pname) = it { Some(pname) } else { None })
            .collect()
    }

    fn ignored(&self) -> Option<Ingredient> {
        let is_ignored = |ingredient: &Ingredient| match *ingredient {
            Ingredient::Mode(pname) => self.fits_modes(&[(pname, modes::initial(pname))]),
            Ingredient::Enabled(cap) => self.fits_without(|_, call| *call == Enable { cap }),
            Ingredient::State(setter) => self.fits_without(|_, call| family(call.name()) == setter),
            _ => false,
        };
        self.specimen.ingredients(self.at).into_iter().find(is_ignored)
    }

    /// A mode that is applied twice, the wrong way round, or in another's place.
    fn misapplied(&self) -> Option<Deed> {
        let set = self.modes();
        for pname in set.iter().copied() {
            let (value, name) = (self.mode(pname), bare(pname));
            let twice = if modes::is_scale(pname) { value * value } else { 2.0 * value };
            if !name.ends_with("ALIGNMENT") && self.fits_modes(&[(pname, twice)]) {
                return Some(Deed::AppliesTwice(name));
            }
            if modes::stage(pname).is_some() && self.fits_modes(&[(pname, -value)]) {
                return Some(Deed::Negates(name));
            }
            let whole_bytes = (value / 8.0).floor() * 8.0;
            let has_bits =
                self.specimen.ingredients(self.at).contains(&Ingredient::Given(WithinByte));
            if has_bits && name.ends_with("SKIP_PIXELS") && self.fits_modes(&[(pname, whole_bytes)])
            {
                return Some(Deed::SkipsWholeBytes(name));
            }
            if (name.contains("SKIP") || name.contains("LENGTH"))
                && [-1.0, 1.0].iter().any(|by| self.fits_modes(&[(pname, value + by)]))
            {
                return Some(Deed::OffByOne(name));
            }
            let own = if functions::packs(&self.specimen.calls()[self.at]) { PACK } else { UNPACK };
            let mut others =
                own.into_iter().chain(modes::transfer_modes()).filter(|it| !set.contains(it));
            let taken = others.find(|other| {
                let is_kin = modes::stage(*other).is_some() == modes::stage(pname).is_some();
                is_kin
                    && (self.fits_modes(&[(*other, value)])
                        || self.fits_modes(&[(*other, value), (pname, modes::initial(pname))]))
            });
            if let Some(other) = taken {
                return Some(Deed::Takes { given: name, taken: bare(other) });
            }
        }
        None
    }

    /// Two steps that are taken in the other order.
    fn reordered(&self) -> Option<Deed> {
        let pairs = SCALES.into_iter().zip(BIASES).chain([(gl::DEPTH_SCALE, gl::DEPTH_BIAS)]);
        let early: Vec<_> =
            pairs.map(|(scale, bias)| (bias, self.mode(bias) * self.mode(scale))).collect();
        let offset = self.mode(gl::INDEX_OFFSET) * self.mode(gl::INDEX_SHIFT).exp2();
        if self.fits_modes(&early) {
            return Some(Deed::OutOfOrder { first: "the bias", second: "the scale" });
        }
        self.fits_modes(&[(gl::INDEX_OFFSET, offset)])
            .then_some(Deed::OutOfOrder { first: "INDEX_OFFSET", second: "INDEX_SHIFT" })
    }

    /// An argument that is taken for another.
    fn misread(&self) -> Option<Deed> {
        let call = &self.specimen.calls()[self.at];
        let encoding = argument(call, "format").zip(argument(call, "ty"));
        let is_legal = |format, ty| Encoding::new(format, ty).is_some();
        let formats = Format::ALL
            .iter()
            .map(|it| it.gl)
            .filter(|it| encoding.is_some_and(|(_, ty)| is_legal(*it, ty)));
        let types = Type::ALL
            .iter()
            .map(|it| it.gl)
            .filter(|it| encoding.is_some_and(|(format, _)| is_legal(format, *it)));
        let enums = (formats.map(|it| ("format", it)))
            .chain(types.map(|it| ("ty", it)))
            .chain(PixelMap::ALL.map(|map| ("map", map.gl())))
            .chain([("internal_format", gl::RGBA8), ("internal_format", gl::RGB8)]);
        let ingredients = self.specimen.ingredients(self.at);
        // Black is what many mistakes give, and stray memory too. Pixels that are read from outside
        // the window may hold anything, and a wider type spreads them over the whole answer.
        let is_vague = self.specimen.symptom == Symptom::Inexact
            || call.sink().is_some() && ingredients.contains(&Ingredient::Given(Clipped))
            || self.specimen.reproducer.failure.output.is_all_zero();
        for (param, other) in enums.filter(|_| !is_vague) {
            if let Some(given) =
                argument(call, param).filter(|_| self.fits_call(with(call, param, other)))
            {
                return Some(Deed::Takes { given: bare(given), taken: bare(other) });
            }
        }
        const PLACES: [&str; 11] = [
            "x", "y", "xoffset", "yoffset", "zoffset", "level", "offset", "xorig", "yorig",
            "xmove", "ymove",
        ];
        // Under a zoom, too many places give the same few pixels.
        let is_zoomed = ingredients.contains(&Ingredient::State("glPixelZoom"));
        let mut mistakes = PLACES.into_iter().filter(|_| !is_zoomed).filter_map(|param| {
            let (value, name) = (call.number(param)?, format!("its {param} argument"));
            let fits = |other: f64| self.fits_call(with(call, param, other));
            match () {
                _ if fits(0.0) => Some(Deed::Ignores(name)),
                _ if fits(-value) => Some(Deed::Negates(name)),
                _ => (fits(value - 1.0) || fits(value + 1.0)).then_some(Deed::OffByOne(name)),
            }
        });
        if let Some(mistake) = mistakes.next() {
            return Some(if mistakes.next().is_some() { Deed::MistakesPlace } else { mistake });
        }
        let param = call.number("param")?;
        if self.fits_call(with(call, "param", param.trunc())) {
            return Some(Deed::TruncatesArgument);
        }
        self.fits_call(with(call, "param", -param)).then(|| Deed::Negates("its argument".into()))
    }
}

/// The state that the answer would be right without.
pub(crate) fn ignored_setting(
    specimen: &Specimen,
    at: usize,
    profile: &Arc<Profile>,
) -> Option<Ingredient> {
    Inquiry { specimen, at, profile }.ignored()
}

/// Whether the answer would be right if the call at `at` had not been made.
pub(crate) fn had_no_effect(specimen: &Specimen, at: usize, profile: &Arc<Profile>) -> bool {
    match at == specimen.reproducer.last() {
        true => specimen.symptom == Symptom::Unwritten,
        false => Inquiry { specimen, at, profile }.fits_without(|other, _| other == at),
    }
}

/// Whether the answer would be right if the call at `at` had come before the list that it is in.
pub(super) fn ran_at_once(specimen: &Specimen, at: usize, profile: &Arc<Profile>) -> bool {
    let calls = specimen.calls();
    let start = calls[..at].iter().rposition(|call| matches!(call, NewList { .. }));
    Inquiry { specimen, at, profile }.fits(|other, call| match other {
        _ if Some(other) == start => vec![calls[at].clone(), call.clone()],
        _ if other == at && start.is_some() => Vec::new(),
        _ => vec![call.clone()],
    })
}

/// Whether the answer would be the same without the call at `at`, had that call done no harm.
pub(crate) fn is_unrelated(specimen: &Specimen, at: usize, profile: &Arc<Profile>) -> bool {
    let (reproducer, mut calls) = (&specimen.reproducer, specimen.calls().to_vec());
    let answer = |calls: &[Call]| Some(reproducer.replay(calls, profile)?.1.preferred());
    let with_it = answer(&calls);
    calls.remove(at);
    at < reproducer.last() && with_it.is_some() && with_it == answer(&calls)
}

pub(super) fn misapplied_mode(
    specimen: &Specimen,
    at: usize,
    profile: &Arc<Profile>,
) -> Option<Deed> {
    let inquiry = Inquiry { specimen, at, profile };
    inquiry.reordered().or_else(|| inquiry.misapplied())
}

pub(super) fn misread_argument(
    specimen: &Specimen,
    at: usize,
    profile: &Arc<Profile>,
) -> Option<Deed> {
    Inquiry { specimen, at, profile }.misread()
}
