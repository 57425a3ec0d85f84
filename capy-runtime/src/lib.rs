//! System Capybara as a Rust macro.
