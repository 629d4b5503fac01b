//! LAS and LAZ.

use super::cloud::{Point, assert_has, random_points};
use super::support::{assert_refused, open};
use crate::random::Random;
use crate::scene::legend::Scale;
use glam::DVec3;

/// Where the surveys lie.
const OFFSET: DVec3 = DVec3::new(636_000.0, 4_849_000.0, 400.0);
/// They are in hundredths of a foot.
const SCALE: f64 = 0.01;
const HEADER_LENGTH: usize = 375;

/// A file that a test writes. Its points are of the class ground and of the class water in turn.
pub(super) struct Survey {
    /// The layout of its points, which must be 3 or 7.
    pub format: u8,
    pub points: Vec<Point>,
}

impl Survey {
    fn point_length(&self) -> usize {
        if self.format == 3 { 34 } else { 36 }
    }

    /// The points as they are stored. The places are those of the specification's tables.
    fn records(&self) -> Vec<u8> {
        let [class_place, color_place] = if self.format == 3 { [15, 28] } else { [16, 30] };
        let mut records = Vec::new();
        for (point, class) in self.points.iter().zip([2, 9].into_iter().cycle()) {
            let mut record = vec![0; self.point_length()];
            put(&mut record, 0, &(point.position / SCALE).round().as_ivec3().to_array().map(i32::to_le_bytes).concat());
            put(&mut record, 12, &point.intensity.to_le_bytes());
            put(&mut record, class_place, &[class]);
            put(
                &mut record,
                color_place,
                &point.color.map(|channel| (u16::from(channel) * 257).to_le_bytes()).concat(),
            );
            records.extend(record);
        }
        records
    }

    /// All that comes before the points. `compression` is the data of the VLR that describes that, if they have any.
    fn header(&self, compression: Option<&[u8]>) -> Vec<u8> {
        let feet = [1_u16, 1, 0, 1, 3076, 0, 1, 9002].map(u16::to_le_bytes).concat();
        let mut vlrs = vec![vlr("LASF_Projection", 34735, &feet)];
        vlrs.extend(compression.map(|data| vlr("laszip encoded", 22204, data)));

        let mut header = [vec![0; HEADER_LENGTH], vlrs.concat()].concat();
        let length = header.len() as u32;
        put(&mut header, 0, b"LASF");
        put(&mut header, 24, &[1, 4]);
        put(&mut header, 94, &(HEADER_LENGTH as u16).to_le_bytes());
        put(&mut header, 96, &length.to_le_bytes());
        put(&mut header, 100, &(vlrs.len() as u32).to_le_bytes());
        put(&mut header, 104, &[self.format + if compression.is_some() { 128 } else { 0 }, self.point_length() as u8]);
        put(&mut header, 131, &[SCALE, SCALE, SCALE, OFFSET.x, OFFSET.y, OFFSET.z].map(f64::to_le_bytes).concat());
        put(&mut header, 247, &(self.points.len() as u64).to_le_bytes());
        header
    }

    pub fn to_las(&self) -> Vec<u8> {
        [self.header(None), self.records()].concat()
    }

    /// The file compressed, in chunks of 16 points.
    #[cfg(feature = "laz")]
    pub fn to_laz(&self) -> Vec<u8> {
        let builder = laz::LazVlrBuilder::default().with_point_format(self.format, 0).unwrap();
        let vlr = builder.with_fixed_chunk_size(16).build();
        let mut description = Vec::new();
        vlr.write_to(&mut description).unwrap();

        let mut file = std::io::Cursor::new(self.header(Some(&description)));
        file.set_position(file.get_ref().len() as u64);
        laz::compress_buffer(&mut file, &self.records(), vlr).unwrap();
        file.into_inner()
    }
}

fn put(bytes: &mut [u8], place: usize, field: &[u8]) {
    bytes[place..][..field.len()].copy_from_slice(field);
}

fn vlr(user: &str, number: u16, data: &[u8]) -> Vec<u8> {
    let mut header = vec![0; 54];
    put(&mut header, 2, user.as_bytes());
    put(&mut header, 18, &[number, data.len() as u16].map(u16::to_le_bytes).concat());
    [&header, data].concat()
}

#[test]
fn a_survey_keeps_its_detail_far_from_the_origin() {
    let mut random = Random::new(8);
    for format in [3, 7] {
        for count in [5, 16, 50] {
            let survey = Survey { format, points: random_points(count, &mut random) };
            assert_has(&mut open("a.las", survey.to_las()), &survey.points, OFFSET);
            #[cfg(feature = "laz")]
            assert_has(&mut open("a.laz", survey.to_laz()), &survey.points, OFFSET);
        }
    }
}

#[test]
fn a_survey_has_a_unit_and_named_classes() {
    for format in [3, 7] {
        let mut opened = open("a.las", Survey { format, points: random_points(6, &mut Random::new(1)) }.to_las());
        assert_eq!(opened.flat.camera.up, DVec3::Z);
        assert_eq!(opened.scene.world.unit().unwrap().to_string(), "ft");

        // Heights are those of the file, and not those of the mesh, which has an origin of its own.
        opened.set("object.0.color_by", "height");
        let Scale::Ramp(range) = opened.flat.legends[0].scale else { panic!("the legend is no ramp") };
        assert!(range.iter().all(|height| (height - OFFSET.z).abs() <= 100.0), "{range:?}");

        opened.set("object.0.color_by", "classification");
        let Scale::Classes(classes) = &opened.flat.legends[0].scale else { panic!("the legend is a ramp") };
        assert_eq!(Vec::from_iter(classes.iter().map(|class| class.name.as_str())), ["ground", "water"]);
    }
}

#[test]
fn a_count_that_the_file_has_no_room_for_is_refused() {
    let survey = Survey { format: 3, points: random_points(4, &mut Random::new(1)) };
    let overcounted = |mut bytes: Vec<u8>| {
        put(&mut bytes, 247, &(1_u64 << 40).to_le_bytes());
        bytes
    };
    assert_refused("a.las", overcounted(survey.to_las()), "more than the file holds");
    #[cfg(feature = "laz")]
    assert_refused("a.laz", overcounted(survey.to_laz()), "expand");
}
