//! The library's tests, in one binary so that they link once.
#![cfg(not(target_arch = "wasm32"))]

mod bad_input;
mod enumeration;
mod generate;
mod known_answers;
mod models;
mod properties;
mod refinement;
mod support;
mod tables;
