//! Separators of disks and other fat objects.
