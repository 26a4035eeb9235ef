//! The constant-time oracle for a radius ratio below √3.
