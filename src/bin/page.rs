//! The page's entry point, built by Trunk.

fn main() {
    switchback::web::start();
}
