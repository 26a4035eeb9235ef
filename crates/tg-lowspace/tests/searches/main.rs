//! The searches in little memory: their answers, their input and their meter.

mod answers;
mod input;
mod meter;
