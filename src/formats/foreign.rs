//! The kinds of file that people try to open, but that we do not read. An error names each, and says what to do.

use super::extension::model_extension;
use crate::error::Error;
use std::path::Path;

// What to do about a file. Each follows a colon in the message.
const BLENDER: &str = "open it in Blender, and export it as glTF";
const BLENDER_IMPORT: &str = "import it into Blender, and export it as glTF";
const ASSIMP: &str = "convert it with `assimp export FILE model.glb`";
const MESHLAB: &str = "open it in MeshLab, and export it as PLY or OBJ";
const FREECAD: &str = "open it in FreeCAD, and export it as glTF, 3MF or STL";
const CLOUDCOMPARE: &str = "open it in CloudCompare, and save it as LAS or PLY";
const PARAVIEW: &str = "open it in ParaView, and save its surface as PLY or STL";
const OWN_PROGRAM: &str = "export it as glTF, FBX, OBJ or STL from the program that made it";
const UNPACK: &str = "unpack it, and open the model in it";
const NO_MODEL: &str = "a picture can be a texture or an environment, but not a model";

/// A kind of file that we do not read.
pub(super) struct Foreign {
    /// The words that follow "this is" in the message.
    description: &'static str,
    advice: &'static str,
    /// The extensions of its files, in lower case.
    extensions: &'static [&'static str],
    /// The bytes that its files may start with.
    signatures: &'static [&'static [u8]],
    /// If it is XML, the name of its outermost element, in lower case.
    root: Option<&'static str>,
}

const FOREIGN: &[Foreign] = &[
    // The formats of modelling programs.
    Foreign::new("a 3DS file", ASSIMP, &["3ds"]),
    Foreign::new("a Blender file", BLENDER, &["blend"]).starting(&[b"BLENDER"]),
    Foreign::new("a USD file", BLENDER_IMPORT, &["usd", "usda", "usdc", "usdz"]).starting(&[b"#usda", b"PXR-USDC"]),
    Foreign::new("an Alembic file", BLENDER_IMPORT, &["abc"]).starting(&[b"Ogawa"]),
    Foreign::new("a VRML file", MESHLAB, &["wrl", "vrml", "wrz"]).starting(&[b"#VRML"]),
    Foreign::new("an X3D file", MESHLAB, &["x3d", "x3dv", "x3db", "x3dz"]).starting(&[b"#X3D"]).rooted("x3d"),
    Foreign::new("a LightWave file", ASSIMP, &["lwo", "lws", "lxo"]),
    Foreign::new("a DirectX file", ASSIMP, &["x"]).starting(&[b"xof 0"]),
    Foreign::new("a game's model", ASSIMP, &["md2", "md3", "md5mesh", "mdl", "ms3d", "b3d", "smd", "iqm", "pmx"]),
    Foreign::new("an AC3D, ASE or OpenGEX file", ASSIMP, &["ac", "ac3d", "ase", "ogex"]),
    Foreign::new("a SketchUp file", "export it from SketchUp as COLLADA", &["skp"]),
    Foreign::new("a 3ds Max file", OWN_PROGRAM, &["max"]),
    Foreign::new("a Maya file", OWN_PROGRAM, &["ma", "mb"]).starting(&[b"//Maya ASCII"]),
    Foreign::new("a Cinema 4D file", OWN_PROGRAM, &["c4d"]),
    Foreign::new("a ZBrush file", OWN_PROGRAM, &["ztl", "zpr"]),
    Foreign::new("a MagicaVoxel file", OWN_PROGRAM, &["vox"]).starting(&[b"VOX "]),
    // Those of engineering and printing.
    Foreign::new("an IFC file", FREECAD, &["ifc"]),
    Foreign::new("a STEP file", FREECAD, &["step", "stp", "stpz"]).starting(&[b"ISO-10303"]),
    Foreign::new("an IGES file", FREECAD, &["iges", "igs"]),
    Foreign::new("a DXF file", FREECAD, &["dxf"]).starting(&[
        b"AutoCAD Binary DXF",
        b"  0\r\nSECTION",
        b"  0\nSECTION",
    ]),
    Foreign::new("a DWG file", OWN_PROGRAM, &["dwg"]),
    Foreign::new("a FreeCAD or Open CASCADE file", FREECAD, &["fcstd", "brep"]),
    Foreign::new("a Rhino file", OWN_PROGRAM, &["3dm"]).starting(&[b"3D Geometry File Format"]),
    Foreign::new(
        "a CAD program's own file",
        OWN_PROGRAM,
        &["sldprt", "sldasm", "ipt", "iam", "f3d", "catpart", "3dxml"],
    ),
    Foreign::new("an OpenSCAD program", "run `openscad -o model.3mf FILE`", &["scad"]),
    Foreign::new("an AMF file", ASSIMP, &["amf"]).rooted("amf"),
    Foreign::new("a printer's G-code", "open the model that it was sliced from", &["gcode", "bgcode"]),
    Foreign::new("a robot's description", "open the meshes that it names", &["urdf", "xacro", "sdf"]).rooted("robot"),
    // Those of scans and of science.
    Foreign::new("an E57 file", CLOUDCOMPARE, &["e57"]).starting(&[b"ASTM-E57"]),
    Foreign::new("an ESRI grid of heights", "run `gdal_translate -of XYZ FILE points.xyz`", &[])
        .starting(&[b"ncols ", b"NCOLS "]),
    Foreign::new("a PTX file", CLOUDCOMPARE, &["ptx"]),
    Foreign::new("a packed file of Gaussian splats", "convert it to PLY", &["splat", "ksplat", "spz"]),
    Foreign::new("a bare Draco file", "run `draco_decoder -i FILE -o model.ply`", &["drc"]).starting(&[b"DRACO"]),
    Foreign::new("a VTK file", PARAVIEW, &["vtk", "vtp", "vtu"]).starting(&[b"# vtk DataFile"]).rooted("vtkfile"),
    // What is no model at all.
    Foreign::new("a RAR archive", UNPACK, &["rar"]).starting(&[b"Rar!\x1a"]),
    Foreign::new("a 7-Zip archive", UNPACK, &["7z"]).starting(&[b"7z\xbc\xaf"]),
    Foreign::new("a tar archive", UNPACK, &["tar", "tgz"]),
    Foreign::new("compressed with xz or bzip2", UNPACK, &["xz", "bz2"]).starting(&[b"\xfd7zXZ"]),
    Foreign::new("a library of materials", "open the OBJ file that uses it", &["mtl"]),
    Foreign::new("a PNG picture", NO_MODEL, &[]).starting(&[b"\x89PNG"]),
    Foreign::new("a JPEG picture", NO_MODEL, &[]).starting(&[b"\xff\xd8\xff"]),
];

impl Foreign {
    /// A kind that is known only by its extensions.
    const fn new(description: &'static str, advice: &'static str, extensions: &'static [&'static str]) -> Self {
        Self { description, advice, extensions, signatures: &[], root: None }
    }

    /// The same kind, which is also known by the bytes that it starts with.
    const fn starting(self, signatures: &'static [&'static [u8]]) -> Self {
        Self { signatures, ..self }
    }

    /// The same kind, which is also known by its outermost element.
    const fn rooted(self, root: &'static str) -> Self {
        Self { root: Some(root), ..self }
    }

    /// The kind of a file that starts with these bytes.
    pub fn of_signature(head: &[u8]) -> Option<&'static Self> {
        FOREIGN.iter().find(|kind| kind.signatures.iter().any(|signature| head.starts_with(signature)))
    }

    /// The kind of an XML file whose outermost element has this name, in lower case.
    pub fn of_root(name: &str) -> Option<&'static Self> {
        FOREIGN.iter().find(|kind| kind.root == Some(name))
    }

    /// The kind that a file's name suggests.
    pub fn of_extension(path: &Path) -> Option<&'static Self> {
        let extension = model_extension(path);
        FOREIGN.iter().find(|kind| kind.extensions.contains(&extension.as_str()))
    }

    /// The error for a file of this kind.
    pub fn refusal(&self) -> Error {
        Error::new(format!("this is {}, which rasterlab does not read: {}", self.description, self.advice))
    }
}
