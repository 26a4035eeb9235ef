//! One reachability question in sublinear working memory.
