//! What the page asks of the device that it runs on.

#[derive(Clone, Copy, Debug)]
pub struct Host {
    /// The name of the user's time zone, if the device tells.
    pub zone: fn() -> Option<String>,
    /// Milliseconds since 1970.
    pub date: fn() -> f64,
}
