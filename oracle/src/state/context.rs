//! All the state of one context, and the attribute stacks that save parts of it (21.6).

use crate::images::image::Image;
use crate::state::buffer_objects::Buffers;
use crate::state::framebuffers::{Framebuffers, Selection};
use crate::state::lists::Lists;
use crate::state::rendering::{Primitive, Render, initial_stipple};
use crate::state::storage_modes::Stores;
use crate::state::texture_objects::{Parameters, Textures};
use crate::state::transfer_modes::{PixelPath, Transfer};
use crate::vocabulary::profile::Profile;
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::window::Window;

/// An entry of the server's stack. It holds every group; `mask` says which are restored.
#[derive(Clone, Debug)]
pub(crate) struct ServerGroups {
    pub mask: u32,
    pub render: Render,
    pub transfer: Transfer,
    pub stipple: Image,
    /// By shape, the texture that was bound and its parameters.
    pub textures: [(u32, Parameters); 5],
    /// The draw and the read framebuffer, and the buffers selected in them.
    pub framebuffers: [usize; 2],
    pub selection: Selection,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Stacks {
    pub server: Vec<ServerGroups>,
    pub client: Vec<(u32, Stores)>,
}

impl Stacks {
    pub fn is_empty(&self) -> bool {
        self.server.is_empty() && self.client.is_empty()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct State {
    pub stores: Stores,
    pub path: PixelPath,
    pub stipple: Image,
    pub render: Render,
    pub primitive: Option<Primitive>,
    pub framebuffers: Framebuffers,
    pub textures: Textures,
    pub buffers: Buffers,
    pub lists: Lists,
    pub stacks: Stacks,
}

impl State {
    pub fn new(profile: &Profile, window: Window) -> Result<Self, Refusal> {
        Ok(Self {
            framebuffers: Framebuffers::new(profile, window)?,
            stores: Stores::default(),
            path: PixelPath::default(),
            stipple: initial_stipple(),
            render: Render::new(window),
            primitive: None,
            textures: Textures::default(),
            buffers: Buffers::default(),
            lists: Lists::default(),
            stacks: Stacks::default(),
        })
    }
}
