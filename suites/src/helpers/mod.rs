//! Which helper calls work on a driver, and the ways round those that do not.
