//! Results folders on disk.

mod error;
mod folder;
mod load;
mod migration;
mod ownership;
mod recall;

pub use error::StoreError;
pub use folder::{OutFolder, save, save_comparison};
pub use load::{load, parse};
pub use recall::recall_findings;
