//! The server and client attribute stacks (21.6), for the state that the oracle has.

use crate::errors::Step;
use crate::image::Image;
use crate::render::{Capability, Render};
use crate::store::{STACKED_MODES, Store};
use crate::transfer::Transfer;
use crate::{Oracle, Refusal, Rule, gl};

/// Both stacks are at least this deep.
const LEAST_DEPTH: i32 = 16;
/// Deeper stacks than this cost too much to hold.
const MOST_DEPTH: usize = 4096;

#[derive(Clone, Debug)]
pub(crate) struct ServerGroups {
    mask: u32,
    render: Render,
    transfer: Transfer,
    stipple: Image,
    textures: [u32; 2],
    pub framebuffer: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Stacks {
    pub server: Vec<ServerGroups>,
    pub client: Vec<(u32, [Store; 2])>,
}

impl Oracle {
    fn check_push(&self, depth: usize, limit: i32) -> Step {
        if depth == MOST_DEPTH {
            return Err(
                Refusal::TooLarge(format!("an attribute stack deeper than {MOST_DEPTH}")).into()
            );
        }
        let mut checks = self.checks();
        checks.require(
            depth < limit.max(LEAST_DEPTH) as usize,
            gl::STACK_OVERFLOW,
            Rule::StackErrors,
        );
        checks.finish()
    }

    fn check_pop(&self, depth: usize) -> Step {
        let mut checks = self.checks();
        checks.require(depth > 0, gl::STACK_UNDERFLOW, Rule::StackErrors);
        checks.finish()
    }

    pub(crate) fn push_attrib(&mut self, mask: u32) -> Step {
        self.check_push(self.stacks.server.len(), self.profile.max_attrib_stack_depth)?;
        self.stacks.server.push(ServerGroups {
            mask,
            render: self.render.clone(),
            transfer: self.transfer.clone(),
            stipple: self.stipple.clone(),
            textures: self.textures.bound,
            framebuffer: self.framebuffer,
        });
        self.ambient = self.ambient.and(self.here.with(Rule::StackServer));
        Ok(())
    }

    pub(crate) fn pop_attrib(&mut self) -> Step {
        self.check_pop(self.stacks.server.len())?;
        let saved = self.stacks.server.pop().expect("checked not to be empty");
        let has = |bits: u32| saved.mask & bits != 0;
        if saved.framebuffer != self.framebuffer && has(gl::COLOR_BUFFER_BIT | gl::PIXEL_MODE_BIT) {
            let message = "restoring the draw or read buffer of another framebuffer";
            return Err(Refusal::Unmodelled(message.into()).into());
        }
        let (render, old) = (&mut self.render, saved.render);
        for (capability, _, group) in Capability::ALL {
            if has(group | gl::ENABLE_BIT) {
                render.enabled[capability as usize] = old.enabled[capability as usize];
            }
        }
        if has(gl::CURRENT_BIT) {
            (render.current, render.raster) = (old.current, old.raster);
        }
        if has(gl::POLYGON_BIT) {
            render.polygon_mode = old.polygon_mode;
        }
        if has(gl::COLOR_BUFFER_BIT) {
            (render.clear, render.color_mask) = (old.clear, old.color_mask);
        }
        if has(gl::DEPTH_BUFFER_BIT) {
            (render.clear_depth, render.depth_mask) = (old.clear_depth, old.depth_mask);
            render.depth_func = old.depth_func;
        }
        if has(gl::STENCIL_BUFFER_BIT) {
            (render.clear_stencil, render.stencil_mask) = (old.clear_stencil, old.stencil_mask);
        }
        if has(gl::SCISSOR_BIT) {
            render.scissor = old.scissor;
        }
        if has(gl::PIXEL_MODE_BIT) {
            self.transfer = saved.transfer;
            self.transfer_version += 1;
        }
        if has(gl::POLYGON_STIPPLE_BIT) {
            self.stipple = saved.stipple;
        }
        if has(gl::TEXTURE_BIT) {
            self.textures.bound = saved.textures;
        }
        self.ambient = self.ambient.and(self.here.with(Rule::StackServer));
        Ok(())
    }

    pub(crate) fn push_client_attrib(&mut self, mask: u32) -> Step {
        self.check_push(self.stacks.client.len(), self.profile.max_client_attrib_stack_depth)?;
        self.stacks.client.push((mask, self.stores.clone()));
        self.ambient = self.ambient.and(self.here.with(Rule::StackClient));
        Ok(())
    }

    pub(crate) fn pop_client_attrib(&mut self) -> Step {
        self.check_pop(self.stacks.client.len())?;
        let (mask, saved) = self.stacks.client.pop().expect("checked not to be empty");
        if mask & gl::CLIENT_PIXEL_STORE_BIT != 0 {
            for (store, old) in self.stores.iter_mut().zip(saved) {
                store.modes[..STACKED_MODES].clone_from_slice(&old.modes[..STACKED_MODES]);
                store.buffer = old.buffer;
            }
        }
        self.ambient = self.ambient.and(self.here.with(Rule::StackClient));
        Ok(())
    }
}
