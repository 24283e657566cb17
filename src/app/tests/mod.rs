//! The page's tests that need no browser.

mod actions;
mod browser;
mod decks;
mod editing;
mod explorer;
mod files;
mod horizons;
mod keeping;
mod learning;
mod lessons;
mod links;
mod live;
mod long_work;
mod models;
mod pointers;
mod puzzles;
mod random;
mod real_exports;
mod real_time;
mod rules;
mod sentences;
mod tab;
mod ties;
mod tree;
