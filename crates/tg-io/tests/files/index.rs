//! The saved index: what comes back, and what damage does to it.

use std::io::{self, Write};

use proptest::prelude::*;
use tg_graph::{Components, LinkModel};
use tg_oracle::{ApproximateHops, BuildOptions, HopOracle, ReachOracle};
use tg_testkit::{BruteForce, seeded};

use tg_io::{AskOptions, Index, ReadError, ReadOptions, SiteId, Sites, with_network};

/// The sites of `version-1.tgi`, which was written once and is never written again.
const VERSION_1_SITES: &str = "name,x_km,y_km,range_km\n\
    hut,0.6,0.8,0.1\nmast,0,0,0.5\nbarn,0.3,0.4,0.5\n007,9,9,0.2\nSjö,0.6,0.9,0\n";

fn parse(bytes: impl AsRef<[u8]>) -> Result<Sites, ReadError> {
    Sites::parse("sites", bytes.as_ref(), &ReadOptions::default())
}

fn saved(sites: &Sites) -> Vec<u8> {
    let build = with_network!(sites.network(), |n| ApproximateHops::build(
        n,
        0.0,
        &BuildOptions::default()
    ));
    let mut bytes = Vec::new();
    Index::write(&mut bytes, sites, Some(&build.unwrap())).unwrap();
    bytes
}

/// `opened` has all that `sites` has, and oracles that agree with the brute force.
fn assert_whole(opened: &Sites, sites: &Sites) {
    let index = opened.index().unwrap();
    assert_eq!((opened.len(), opened.frame()), (sites.len(), sites.frame()));
    assert_eq!(opened.provenance().columns, sites.provenance().columns);
    let components = with_network!(opened.network(), |network| Components::new(network));
    with_network!(sites.network(), |network| {
        let truth = BruteForce::new(network);
        for from in network.ids() {
            let id = sites.ids().get(from).unwrap();
            assert_eq!((opened.ids().get(from).unwrap(), index.find(&id).unwrap()), (id, from));
            assert_eq!(
                (position(opened, from), opened.radius(from)),
                (position(sites, from), sites.radius(from))
            );
            for to in network.ids() {
                let (hops, about) = (truth.hops(from, to), index.hops().unwrap().hops(from, to));
                assert_eq!(index.labels().reaches(from, to), hops.is_some());
                assert_eq!(components.reaches(from, to), hops.is_some());
                assert!(about == hops || about == hops.map(|hops| hops + 1));
            }
        }
    });
}

#[test]
fn a_version_1_index_opens_whole() {
    let opened = parse(include_bytes!("../samples/version-1.tgi")).unwrap();
    assert_whole(&opened, &parse(VERSION_1_SITES).unwrap());
}

/// The file was written once, from [`VERSION_1_SITES`], by `tg build --keep range_km --two-way
/// --no-relay name=barn --links` with hut-barn, barn-mast and mast-Sjö both ways, and 007 to hut.
#[test]
fn a_version_2_index_opens_whole_with_its_model_and_its_columns() {
    let (opened, sites) = (
        parse(include_bytes!("../samples/version-2.tgi")).unwrap(),
        parse(VERSION_1_SITES).unwrap(),
    );
    let all = || (0..5).map(SiteId::new);
    let row = |sites: &Sites, site| {
        (sites.ids().get(site).unwrap().into_owned(), sites.coordinates(site), sites.radius(site))
    };
    assert!(opened.len() == 5 && all().all(|site| row(&opened, site) == row(&sites, site)));
    assert_eq!(opened.model().to_string(), "two-way listed links with sites that do not relay");
    assert_eq!(opened.model().relay_flags().unwrap(), [true, true, false, true, true]);
    assert_eq!(
        Vec::from_iter(opened.list_links().edges()),
        [(0, 2), (1, 2), (1, 4), (2, 0), (2, 1), (4, 1)]
    );
    assert_eq!(opened.kept().names(), ["range_km"]);
    assert!(
        (0..5).map(|row| opened.kept().get(row, 0).unwrap()).eq(["0.1", "0.5", "0.5", "0.2", "0"])
    );
    let reached = |from| {
        Vec::from_iter(
            all().filter(|&to| opened.index().unwrap().labels().reaches(from, to)).map(SiteId::get),
        )
    };
    assert_eq!(
        Vec::from_iter(all().map(reached)),
        [&[0, 2][..], &[1, 2, 4], &[0, 1, 2, 4], &[3], &[1, 2, 4]]
    );
}

/// The file was written once by `tg build --radio meshtastic-longfast --power 0dBm@name=hut --frequency
/// 868MHz --clutter 3m --terrain town-hills.tif`, from three sites of which two have a `height_m`.
#[test]
fn a_version_3_index_opens_whole_with_its_margins_and_its_radios() {
    let opened = parse(include_bytes!("../samples/version-3.tgi")).unwrap();
    let quality = |(from, to): (u32, u32)| {
        let link = opened.model().quality(from.into(), to.into()).unwrap();
        (from, to, (link.margin.unwrap() * 10.0).round(), link.line_of_sight)
    };
    let links = Vec::from_iter(opened.list_links().edges().map(quality));
    assert_eq!(
        links,
        [(0, 1, 448.0, true), (0, 2, 5.0, false), (1, 0, 248.0, true), (2, 0, 5.0, false)]
    );
    assert!(opened.index().unwrap().labels().reaches(opened.find("hut").unwrap(), 2.into()));
    assert_eq!(opened.radius(0.into()), Some(f64::INFINITY));
    let summary = opened.summary().to_string();
    for line in [
        "town-hills.tif",
        "868 MHz, meshtastic-longfast",
        "2 to 30 m from column height_m (2 sites), 2 m by default (1 site)",
        "0 dBm as given (1 site), 20 dBm from the preset (2 sites)",
        "clutter             3 m",
        "step                92.66 m",
    ] {
        assert!(summary.contains(line), "{summary}");
    }
    let mut again = Vec::new();
    Index::write(&mut again, &opened, None).unwrap();
    assert_eq!((again[8], parse(again).unwrap().summary().to_string()), (3, summary));
}

#[test]
fn every_kind_of_network_comes_back_whole() {
    let rows = |row: fn(u32) -> String| (0..70).map(row).collect::<String>();
    let globe = format!(
        "id,lon,lat,range\n{}",
        rows(|i| format!("{},8.{:02},47.{},{}\n", i + 5, i * 7 % 100, i % 3, i * 60))
    );
    let files = [
        "id,x,y,r\n".to_owned(),
        format!("x,r\n{}", rows(|i| format!("{}.5,{}\n", i * 37 % 101, i % 4))),
        format!(
            "id,x,y,z,r\n{}",
            rows(|i| format!(
                "{}1,{},{},{}e-20,{}\n",
                "1".repeat(i as usize),
                i % 9,
                i / 9,
                i,
                i % 3
            ))
        ),
        globe.clone(),
    ];
    let mut project = ReadOptions::default();
    project.project = true;
    let projected = Sites::parse("sites", globe.as_bytes(), &project);
    for sites in files.iter().map(parse).chain([projected]).map(Result::unwrap) {
        assert_whole(&parse(saved(&sites)).unwrap(), &sites);
    }
    let flattened = Sites::parse("sites", &saved(&parse(globe).unwrap()), &project).unwrap();
    assert!(flattened.frame().distortion().is_some() && flattened.index().is_none());
}

#[test]
fn every_altered_byte_and_every_cut_is_an_error() {
    let bytes = saved(&parse(VERSION_1_SITES).unwrap());
    for at in 0..bytes.len() {
        let mut altered = bytes.clone();
        altered[at] ^= 1 << (at % 8);
        assert!(parse(altered).unwrap_err().to_string().contains("the index"), "byte {at}");
        let cut = parse(&bytes[..at]).unwrap_err().to_string();
        assert!(at < 4 || cut.contains("truncated"), "{at} bytes: {cut}");
    }
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(&bytes).unwrap();
    assert!(parse(packed.finish().unwrap()).unwrap_err().to_string().contains("only unpacked"));
    let mut newer = bytes;
    newer[8] = 4;
    assert!(parse(newer).unwrap_err().to_string().contains("format version 4, newer than"));
}

#[test]
fn damage_is_found_in_any_block_of_a_large_file() {
    let rows: String = (0..90_000).map(|i| format!("{},{},1\n", i % 300, i / 300)).collect();
    let mut bytes = Vec::new();
    Index::write(&mut bytes, &parse(format!("x,y,r\n{rows}")).unwrap(), None).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let open = |name: &str, bytes: &[u8]| {
        std::fs::write(folder.path().join(name), bytes).unwrap();
        Index::open(folder.path().join(name))
    };
    let index = open("sound", &bytes).unwrap();
    assert!(index.labels().reaches(index.find("0").unwrap(), index.find("89999").unwrap()));
    // What is open no longer depends on the file.
    std::fs::write(folder.path().join("sound"), "").unwrap();
    assert!(index.labels().reaches(index.find("89999").unwrap(), index.find("0").unwrap()));
    bytes[2_200_000] ^= 1;
    assert!(open("damaged", &bytes).unwrap_err().to_string().contains("block at byte 2097152"));
}

#[test]
fn a_full_disk_is_an_error() {
    let sites = parse(VERSION_1_SITES).unwrap();
    let mut whole = Vec::new();
    Index::write(&mut whole, &sites, None).unwrap();
    for room in [0, 100, whole.len() - 1] {
        let mut disk = vec![0; room];
        let error = Index::write(disk.as_mut_slice().by_ref(), &sites, None).unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::WriteZero);
    }
}

/// A row of five, whose fourth site does not relay, saved with its exact hops.
fn saved_with_hop_labels() -> Vec<u8> {
    let model = LinkModel::disks().with_relays([true, true, true, false, true]);
    let sites = parse("x,r\n0,1\n1,1\n2,1\n3,1\n4,1\n").unwrap().with_model(model).unwrap();
    let (labels, mut bytes) = (sites.hop_labels(&AskOptions::default()).unwrap(), Vec::new());
    Index::write_with_hop_labels(&mut bytes, &sites, None, Some(labels)).unwrap();
    let other = parse("x,r\n0,1\n").unwrap();
    assert!(Index::write_with_hop_labels(Vec::new(), &other, None, Some(labels)).is_err());
    bytes
}

/// Makes the checksums of a file of one block fit its contents.
fn reseal(bytes: &mut [u8]) {
    let (body, end) = (bytes.len() - 32, bytes.len() - 12);
    let block = crc32fast::hash(&bytes[..body]);
    bytes[body..body + 4].copy_from_slice(&block.to_le_bytes());
    let tail = crc32fast::hash(&bytes[body..end]);
    bytes[end..end + 4].copy_from_slice(&tail.to_le_bytes());
}

#[test]
fn exact_hops_come_back_and_their_damage_gives_no_panic() {
    let bytes = saved_with_hop_labels();
    let pairs = [(0, 3), (0, 4), (3, 4), (3, 3), (2, 0)].map(|(a, b)| (a.into(), b.into()));
    let (sites, mut options) = (parse(&bytes).unwrap(), AskOptions::default());
    assert!(sites.index().unwrap().hop_labels().is_some());
    assert_eq!(sites.hops(&pairs, &options).unwrap(), [Some(3), None, Some(1), Some(0), Some(2)]);
    options.max_hops = Some(2);
    assert_eq!(sites.hops(&pairs, &options).unwrap(), [None, None, Some(1), Some(0), Some(2)]);
    let all_relay = sites.with_model(LinkModel::disks()).unwrap();
    assert_eq!(all_relay.hops(&pairs, &AskOptions::default()).unwrap()[1], Some(4));

    let mut refusals = 0;
    for at in 12..bytes.len() - 32 {
        let mut altered = bytes.clone();
        altered[at] ^= 0x81;
        reseal(&mut altered);
        match parse(altered) {
            Ok(sites) => {
                let labels = sites.index().unwrap().hop_labels().unwrap();
                assert_eq!(labels.hops_batch(&pairs).len(), pairs.len());
            }
            Err(error) => refusals += usize::from(error.to_string().contains("section hubs.")),
        }
    }
    assert!(refusals > 0);
}

proptest! {
    #![proptest_config(seeded(2000))]

    /// Such a file is no accident, and its answers mean nothing. Still nothing may panic.
    #[test]
    fn damage_under_valid_checksums_gives_no_panic(changes in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..6)) {
        let mut bytes = include_bytes!("../samples/version-1.tgi").to_vec();
        let body = bytes.len() - 32;
        changes.into_iter().for_each(|(at, byte)| bytes[12 + at.index(body - 12)] = byte);
        reseal(&mut bytes);
        match parse(bytes) {
            Ok(sites) => with_network!(sites.network(), |network| {
                let pairs: Vec<_> = network.ids().flat_map(|a| network.ids().map(move |b| (a, b))).collect();
                prop_assert_eq!(sites.index().unwrap().labels().reaches_batch(&pairs).len(), pairs.len());
                prop_assert_eq!(Components::new(network).of_sites().len(), network.len());
                prop_assert!(network.ids().all(|site| sites.ids().get(site).is_some()));
            }),
            Err(error) => prop_assert!(error.to_string().contains("not valid"), "{error}"),
        }
    }
}

/// In the numbers of the network.
fn position(sites: &Sites, site: SiteId) -> Vec<f64> {
    with_network!(sites.network(), |network| network[site].position.to_vec())
}
