//! The list of data sets. `datasets/README.md` credits each and describes the files.

use super::DataSet;
use super::Detail::{ClassLast, Grouped, Levels, Ordered, Reference};
use super::Shape::{Column, Columns, Distances, Frame, Matrix, PlainFrame, Table, Yearly};

macro_rules! classic {
    ($name:literal, $($rest:tt)*) => { classic!($name in $name, $($rest)*) };
    ($name:literal in $file:literal, $shape:expr $(, $detail:expr)*) => {
        DataSet {
            name: $name,
            csv: include_str!(concat!("../../../datasets/classic/", $file, ".csv")),
            shape: $shape,
            details: &[$($detail),*],
        }
    };
}

macro_rules! course {
    ($name:literal) => {
        DataSet {
            name: $name,
            csv: include_str!(concat!("../../../datasets/", $name, ".csv")),
            shape: PlainFrame,
            details: &[],
        }
    };
}

pub static CATALOGUE: &[DataSet] = &[
    course!("anfore"),
    course!("gause"),
    course!("orings"),
    course!("sonno"),
    course!("territori"),
    course!("us_census"),
    course!("us_census_1910"),
    classic!("airquality", Frame),
    classic!("Animals", Frame),
    classic!("anorexia", Frame),
    classic!("anscombe", Frame),
    classic!("attitude", Frame),
    classic!("beaver1", Frame),
    classic!("beaver2", Frame),
    classic!("birthwt", Frame),
    classic!("BOD", Frame, Reference("A1.4, p. 270")),
    classic!("cars", Frame),
    classic!(
        "Cars93",
        Frame,
        Levels(
            "Model",
            "100|190E|240|300E|323|535i|626|850|90|900|Accord|Achieva|Aerostar|Altima|Astro|Bonneville|Camaro|Camry|Capri|Caprice|Caravan|Cavalier|Celica|Century|Civic|Colt|Concorde|Continental|Corrado|Corsica|Corvette|Cougar|Crown_Victoria|Cutlass_Ciera|DeVille|Diamante|Dynasty|ES300|Eighty-Eight|Elantra|Escort|Eurovan|Excel|Festiva|Firebird|Fox|Grand_Prix|Imperial|Integra|Justy|Laser|LeBaron|LeMans|LeSabre|Legacy|Legend|Loyale|Lumina|Lumina_APV|MPV|Maxima|Metro|Mirage|Mustang|Passat|Prelude|Previa|Probe|Protege|Q45|Quest|RX-7|Riviera|Roadmaster|SC300|SL|Scoupe|Sentra|Seville|Shadow|Silhouette|Sonata|Spirit|Stealth|Storm|Summit|Sunbird|Swift|Taurus|Tempo|Tercel|Town_Car|Vision"
        ),
        Levels("Origin", "USA|non-USA")
    ),
    classic!("cats", Frame),
    classic!(
        "ChickWeight",
        Frame,
        Ordered(
            "Chick",
            "18|16|15|13|9|20|10|8|17|19|4|6|11|3|1|12|2|5|14|7|24|30|22|23|27|28|26|25|29|21|33|37|36|31|39|38|32|40|34|35|44|45|43|41|47|49|46|50|42|48"
        ),
        Levels("Diet", "1|2|3|4"),
        ClassLast,
        Grouped {
            formula: "weight ~ Time | Chick",
            outer: Some("~Diet"),
            labels: &["Time", "Body weight"],
            units: &["(days)", "(gm)"]
        }
    ),
    classic!("chickwts", Frame),
    classic!(
        "CO2",
        Frame,
        Ordered("Plant", "Qn1|Qn2|Qn3|Qc1|Qc3|Qc2|Mn3|Mn2|Mn1|Mc2|Mc3|Mc1"),
        Levels("Type", "Quebec|Mississippi"),
        Levels("Treatment", "nonchilled|chilled"),
        ClassLast,
        Grouped {
            formula: "uptake ~ conc | Plant",
            outer: Some("~Treatment * Type"),
            labels: &["Ambient carbon dioxide concentration", "CO2 uptake rate"],
            units: &["(uL/L)", "(umol/m^2 s)"]
        }
    ),
    classic!("Davis", Frame),
    classic!("discoveries", Yearly),
    classic!(
        "DNase",
        Frame,
        Ordered("Run", "10|11|9|1|4|8|5|7|6|2|3"),
        ClassLast,
        Grouped {
            formula: "density ~ conc | Run",
            outer: None,
            labels: &["DNase concentration", "Optical density"],
            units: &["(ng/ml)"]
        }
    ),
    classic!("Duncan", Frame),
    classic!(
        "esoph",
        Frame,
        Ordered("agegp", "25-34|35-44|45-54|55-64|65-74|75+"),
        Ordered("alcgp", "0-39g/day|40-79|80-119|120+"),
        Ordered("tobgp", "0-9g/day|10-19|20-29|30+")
    ),
    classic!("eurodist", Distances),
    classic!("faithful", Frame, ClassLast),
    classic!("Formaldehyde", Frame),
    classic!("geyser", Frame),
    classic!("HairEyeColor", Table),
    classic!("hills", Frame),
    classic!("immer", Frame),
    classic!(
        "Indometh",
        Frame,
        Ordered("Subject", "1|4|2|5|6|3"),
        ClassLast,
        Grouped {
            formula: "conc ~ time | Subject",
            outer: None,
            labels: &["Time since drug administration", "Indomethacin concentration"],
            units: &["(hr)", "(mcg/ml)"]
        }
    ),
    classic!("infert", Frame, Levels("education", "0-5yrs|6-11yrs|12+ yrs")),
    classic!("InsectSprays", Frame),
    classic!("iris", Frame),
    classic!("islands", Column("value")),
    classic!("LakeHuron", Yearly),
    classic!("LifeCycleSavings", Frame),
    classic!(
        "Loblolly",
        Frame,
        Ordered("Seed", "329|327|325|307|331|311|315|321|319|301|323|309|303|305"),
        ClassLast,
        Grouped {
            formula: "height ~ age | Seed",
            outer: None,
            labels: &["Age of tree", "Height of tree"],
            units: &["(yr)", "(ft)"]
        }
    ),
    classic!("longley", Frame),
    classic!("lynx", Yearly),
    classic!("mammals", Frame, ClassLast),
    classic!("menarche", Frame),
    classic!("morley", Frame),
    classic!("mtcars", Frame, ClassLast),
    classic!("nhtemp", Yearly),
    classic!("Nile", Yearly),
    classic!(
        "npk",
        Frame,
        Levels("block", "1|2|3|4|5|6"),
        Levels("N", "0|1"),
        Levels("P", "0|1"),
        Levels("K", "0|1"),
        ClassLast
    ),
    classic!("oats", Frame),
    classic!(
        "Orange",
        Frame,
        Ordered("Tree", "3|1|5|2|4"),
        ClassLast,
        Grouped {
            formula: "circumference ~ age | Tree",
            outer: None,
            labels: &["Time since December 31, 1968", "Trunk circumference"],
            units: &["(days)", "(mm)"]
        }
    ),
    classic!("OrchardSprays", Frame),
    classic!("painters", Frame),
    classic!("penguins", Frame, ClassLast),
    classic!("PlantGrowth", Frame),
    classic!("precip", Column("value")),
    classic!("pressure", Frame),
    classic!("Prestige", Frame),
    classic!("Puromycin", Frame, ClassLast, Reference("A1.3, p. 269")),
    classic!("quakes", Frame),
    classic!("quine", Frame),
    classic!("rivers", Column("value")),
    classic!("rock", Frame),
    classic!("sleep", Frame, Levels("group", "1|2"), Levels("ID", "1|2|3|4|5|6|7|8|9|10")),
    classic!("stack.loss" in "stackloss", Column("stack.loss")),
    classic!("stackloss", Frame),
    classic!("state.abb" in "state", Column("abb")),
    classic!("state.area" in "state", Column("area")),
    classic!("state.center" in "state", Columns(&["x", "y"])),
    classic!("state.division" in "state", Column("division"), Levels("division", "New England|Middle Atlantic|South Atlantic|East South Central|West South Central|East North Central|West North Central|Mountain|Pacific")),
    classic!("state.name" in "state", Column("name")),
    classic!("state.region" in "state", Column("region"), Levels("region", "Northeast|South|North Central|West")),
    classic!("state.x77", Matrix),
    classic!("survey", Frame),
    classic!("swiss", Frame),
    classic!(
        "Theoph",
        Frame,
        Ordered("Subject", "6|7|8|11|3|2|4|9|12|10|1|5"),
        ClassLast,
        Grouped {
            formula: "conc ~ Time | Subject",
            outer: None,
            labels: &["Time since drug administration", "Theophylline concentration in serum"],
            units: &["(hr)", "(mg/l)"]
        }
    ),
    classic!("Titanic", Table),
    classic!("ToothGrowth", Frame),
    classic!("trees", Frame),
    classic!("UCBAdmissions", Table),
    classic!("USArrests", Frame),
    classic!("UScitiesD", Distances),
    classic!("USJudgeRatings", Frame),
    classic!("USPersonalExpenditure", Matrix),
    classic!("VADeaths", Matrix),
    classic!("volcano", Matrix),
    classic!("warpbreaks", Frame, Levels("tension", "L|M|H")),
    classic!("whiteside", Frame, Levels("Insul", "Before|After")),
    classic!("women", Frame),
    classic!("WorldPhones", Matrix),
];
