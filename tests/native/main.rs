//! The library's tests, in one binary so that they link once.
#![cfg(not(target_arch = "wasm32"))]

mod bad_input;
mod binary_files;
mod budgets;
mod choices;
mod constraints;
mod enumeration;
mod generate;
mod known_answers;
mod meters;
mod models;
mod modes;
mod properties;
mod real_tables;
mod refinement;
mod structure;
mod support;
mod tables;
mod time;
