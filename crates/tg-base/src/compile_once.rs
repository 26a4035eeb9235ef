//! Generic code that is compiled in its own crate, and not again in each crate that calls it.

/// Compiles these functions here, with `$dimension` as 1, 2 and 3. Each must be `#[inline(never)]`.
///
/// An optimised build compiles a generic function, and all the generic code under it, in every crate
/// that uses it. The one exception is a function that is never inlined and that a dependency has
/// compiled already. Only the build time rests on that.
#[macro_export]
macro_rules! compile_once {
    ($dimension:ident => [$($function:expr),+ $(,)?]) => {
        // Nothing depends on a test binary, so it compiles only what it calls.
        #[cfg(not(test))]
        const _: () = {
            fn addresses<const $dimension: usize>() -> Vec<*const ()> {
                vec![$($function as *const ()),+]
            }
            // All that a static points to is compiled, even if nothing reads it.
            static _EACH: [fn() -> Vec<*const ()>; 3] = [addresses::<1>, addresses::<2>, addresses::<3>];
        };
    };
}
