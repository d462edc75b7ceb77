//! OpenGL's commands. Each checks for errors first, and is handed only the state that it needs.

pub(crate) mod answer;
pub(crate) mod attribute_stacks;
pub(crate) mod buffer_objects;
pub(crate) mod canvas;
pub(crate) mod capabilities;
pub(crate) mod dispatch;
pub(crate) mod display_lists;
pub(crate) mod drawing_pixels;
pub(crate) mod execution;
pub(crate) mod fetching;
pub(crate) mod framebuffers;
pub(crate) mod imaging_statistics;
pub(crate) mod imaging_tables;
pub(crate) mod pixel_formats;
pub(crate) mod pixel_maps;
pub(crate) mod pixel_modes;
pub(crate) mod pointers;
pub(crate) mod primitives;
pub(crate) mod queries;
pub(crate) mod reading_pixels;
pub(crate) mod rendering_state;
pub(crate) mod scope;
pub(crate) mod stipple;
pub(crate) mod texture_images;
pub(crate) mod texture_objects;
pub(crate) mod texture_queries;
