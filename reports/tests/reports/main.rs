//! The reports, tested through what the command uses. One test binary keeps the build short.

mod baseline;
mod browser;
mod comparison;
mod diff;
mod extremes;
mod formats;
mod hostile_text;
mod merge;
mod ownership;
mod review;
mod sample;
mod screen;
mod snapshots;
mod store;
