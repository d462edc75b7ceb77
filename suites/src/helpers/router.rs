//! Sends each helper call of a script the best way that works.

use super::detours::{detours, is_dispensable};
use super::health::{Health, Obstacle};
use super::scene::Scene;
use super::tool::plane;
use super::view::view;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Window;
use std::collections::BTreeSet;

const PLANES: [u32; 3] = [gl::COLOR_BUFFER_BIT, gl::DEPTH_BUFFER_BIT, gl::STENCIL_BUFFER_BIT];

/// Follows one script's calls in order.
#[derive(Clone, Debug)]
pub struct Router<'a> {
    health: &'a Health,
    scene: Scene,
    /// The failed probes whose calls it has gone round or left out.
    pub avoided: BTreeSet<usize>,
}

impl<'a> Router<'a> {
    /// A router for a context in its initial state.
    pub fn new(health: &'a Health, window: Window) -> Self {
        Self { health, scene: Scene::new(window), avoided: BTreeSet::new() }
    }

    /// Takes note of a call that is sent as it is.
    pub fn follow(&mut self, call: &Call) {
        self.scene.follow(call);
    }

    /// Takes note that the calls from here on undo the script, so no detour may set its state again.
    pub fn start_restoring(&mut self) {
        self.scene.effects.clear();
    }

    /// Whether a framebuffer object is bound.
    pub fn is_offscreen(&self) -> bool {
        self.scene.is_offscreen
    }

    /// Adds to `sent` the calls that serve for this one: itself, a detour, or none for a check that
    /// cannot be made. Says whether that is anything but the call itself.
    pub fn route(&mut self, call: Call, sent: &mut Vec<Call>) -> Result<bool, Obstacle> {
        let detour = match self.way(&call) {
            Ok(None) => {
                self.follow(&call);
                sent.push(call);
                return Ok(false);
            }
            Ok(Some(detour)) => detour,
            Err(_) if is_dispensable(&call) => Vec::new(),
            Err(obstacle) => return Err(obstacle),
        };
        detour.iter().for_each(|call| self.follow(call));
        sent.extend(detour);
        Ok(true)
    }

    /// Whether a call that sets state back can be relied on. It cannot where that state is right in
    /// a new context and, by every query, wrong once it has been set.
    pub fn restores(&self, call: &Call) -> bool {
        let view = self.health.has_unfaithful_state().then(|| view(call, self.scene.window.visual));
        view.flatten().is_none_or(|view| {
            !self.health.is_wrong_once_set(&view) || self.clone().way(&view).is_ok()
        })
    }

    /// The detour that a call needs, if it needs one.
    pub(super) fn way(&mut self, call: &Call) -> Result<Option<Vec<Call>>, Obstacle> {
        if let ReadPixels { format, .. } = *call {
            self.knows_background(format)?;
        }
        if let Clear { mask } = *call
            && !mask.is_power_of_two()
        {
            return self.clear_planes(mask);
        }
        let Some(obstacle) = self.obstacle(call) else { return Ok(None) };
        if let Obstacle::Broken(probe) = obstacle {
            self.avoided.insert(probe);
        }
        let mut ways = detours(call, &self.scene).into_iter();
        ways.find_map(|way| self.passable(way)).map(Some).ok_or(obstacle)
    }

    /// A detour whose calls all work, some perhaps in another form. Images get no second detour.
    fn passable(&self, way: Vec<Call>) -> Option<Vec<Call>> {
        let works = |way: &Vec<Call>| way.iter().all(|call| self.obstacle(call).is_none());
        if works(&way) {
            return Some(way);
        }
        let mut sent = Vec::with_capacity(way.len());
        for call in way.iter().cloned() {
            match self.obstacle(&call) {
                None => sent.push(call),
                Some(_)
                    if way.len() == 1
                        || call.transfers_pixels()
                        || matches!(call, Clear { .. }) =>
                {
                    return None;
                }
                Some(_) => sent.extend(detours(&call, &self.scene).into_iter().find(works)?),
            }
        }
        Some(sent)
    }

    /// Where a buffer cannot be cleared, nobody knows what reading it should give.
    pub(super) fn knows_background(&mut self, format: u32) -> Result<(), Obstacle> {
        let mask = plane(format) & self.health.planes(self.scene.is_offscreen);
        if mask == 0 || self.obstacle(&Clear { mask }).is_none() {
            return Ok(());
        }
        let mut trial =
            Self { scene: self.scene.of_one_pixel(), ..Self::new(self.health, self.scene.window) };
        let way = trial.way(&Clear { mask }).map(drop);
        self.avoided.append(&mut trial.avoided);
        way
    }

    fn obstacle(&self, call: &Call) -> Option<Obstacle> {
        self.health.obstacle(call, self.scene.is_offscreen)
    }

    /// Clears the buffers one by one, if that is needed. One that cannot be cleared is never read.
    fn clear_planes(&mut self, mask: u32) -> Result<Option<Vec<Call>>, Obstacle> {
        let present = mask & self.health.planes(self.scene.is_offscreen);
        let parts = PLANES.into_iter().filter(|bit| present & bit != 0).map(|mask| Clear { mask });
        if parts.clone().chain([Clear { mask }]).all(|part| self.obstacle(&part).is_none()) {
            return Ok(None);
        }
        let ways = parts.filter_map(|part| Some(self.way(&part).ok()?.unwrap_or(vec![part])));
        Ok(Some(ways.flatten().collect()))
    }
}
