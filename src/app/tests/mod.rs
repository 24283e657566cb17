//! The page's tests that need no browser.

mod actions;
mod browser;
mod editing;
mod files;
mod keeping;
mod lessons;
mod links;
mod long_work;
mod pointers;
mod random;
mod real_exports;
mod real_time;
mod rules;
mod tab;
