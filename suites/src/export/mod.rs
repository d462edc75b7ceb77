//! A script as a C program.
