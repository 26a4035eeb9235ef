//! From a list of sites to who reaches whom, and in how many hops.

use transmission_graphs::{AskOptions, ReadOptions, Sites};

const FARM: &str = "name,x_m,y_m,range_m\nmast,0,0,500\nbarn,300,400,500\nwell,600,800,100\n";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sites = Sites::parse("farm.csv", FARM.as_bytes(), &ReadOptions::default())?;
    println!("{}", sites.summary());
    let (mast, well) = (sites.find("mast")?, sites.find("well")?);
    let hops = sites.hops(&[(mast, well), (well, mast)], &AskOptions::default())?;
    println!("from the mast to the well: {:?}; back: {:?}", hops[0], hops[1]);
    Ok(())
}
