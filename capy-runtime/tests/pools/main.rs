//! `par` on pools of several sizes, and what threads talk through.

mod handles;
mod hosts;
mod support;
mod waiting;
