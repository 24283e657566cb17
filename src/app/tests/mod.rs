//! The page's tests that need no browser.

mod actions;
mod editing;
mod files;
mod lessons;
mod links;
mod long_work;
mod random;
mod rules;
mod tab;
