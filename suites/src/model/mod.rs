//! The parameter model: the dimensions of each call and the values that are worth giving them,
//! declared once for the named cases and for generated sequences.

pub mod attribute_groups;
pub mod buffer_fits;
pub mod circumstance;
pub mod consumer;
pub mod dimensions;
pub mod image_path;
pub mod imaging;
pub mod interludes;
pub mod internal_formats;
pub mod mode_values;
pub mod other_depths;
pub mod placements;
pub mod point;
pub mod routes;
pub mod same_value;
pub mod stippled;
pub mod store_layouts;
pub mod transfer_presets;
