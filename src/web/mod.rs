//! The page in a browser. It turns events into actions and the state into pixels, carries out
//! effects, and decides nothing.

mod address;
mod dom;
mod download;
mod effects;
mod events;
mod journal;
mod library;
mod markup;
mod memory;
mod panels;
mod plots;
mod runtime;
mod screen;
mod script;
mod start;
mod storage;
mod widgets;
mod window;

pub use start::start;
