//! The Yao-style spanners of Kaplan, Mulzer, Roditty and Seiferth.
