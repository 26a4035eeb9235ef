//! Whether a coordinate reference system is longitude and latitude in degrees.

/// `name`, unless it ends in the code of such a system.
pub(crate) fn foreign_name(name: &str) -> Option<String> {
    const DEGREES: &str = "CRS84 CRS84H CRS83 84 4326 4979 4148 4167 4171 4230 4258 4267 4269 4277 \
                           4283 4314 4490 4612 4617 4619 4674 6318 6668 7844";
    let code = name.rsplit([':', '/']).next().unwrap_or_default().to_uppercase();
    (!name.is_empty() && DEGREES.split(' ').all(|known| known != code)).then(|| name.to_owned())
}

/// The name of a system in well-known text, unless it is such a system.
pub(super) fn foreign_wkt(wkt: &str) -> Option<String> {
    let upper = wkt.trim().to_uppercase();
    let is_projected =
        ["PROJCS[", "PROJCRS[", "PROJECTEDCRS["].iter().any(|kind| upper.contains(kind));
    let is_geographic =
        ["GEOGCS[", "GEOGCRS[", "CS[ELLIPSOIDAL"].iter().any(|kind| upper.contains(kind));
    let is_degrees = is_geographic && !is_projected && !upper.contains("UNIT[\"GRAD");
    (!upper.is_empty() && !is_degrees).then(|| wkt.split('"').nth(1).unwrap_or(wkt).to_owned())
}
