//! The 3D Manufacturing Format, which printers' programs use in place of STL. See the 3MF Consortium's *Core
//! Specification*, and its *Materials and Properties* and *Production* extensions.
//!
//! A file is a ZIP archive, called a *package*, whose files are its *parts*. The main part is XML:
//!
//! ```text
//! <model unit="millimeter">
//!   <resources>
//!     <colorgroup id="1"> <color color="#FF0000"/> </colorgroup>            a group of *properties*
//!     <object id="2"> <mesh>
//!       <vertices> <vertex x="0" y="0" z="0"/> … </vertices>
//!       <triangles> <triangle v1="0" v2="1" v3="2" pid="1" p1="0"/> … </triangles>     with colour 0 of group 1
//!     </mesh> </object>
//!     <object id="3"> <components> <component objectid="2"/> … </components> </object>
//!   </resources>
//!   <build> <item objectid="3" transform="1 0 0 0 1 0 0 0 1 5 0 0"/> </build>          what is to be printed
//! </model>
//! ```
//!
//! 1. [`package`] finds the main part, and reads any part by its name;
//! 2. [`properties`] has the groups that give triangles their colours, materials and textures;
//! 3. [`part`] reads the objects of a part, and [`paint`] the colours that a slicer has painted on their triangles;
//! 4. [`slicer`] reads the settings that make a file a slicer's *project*;
//! 5. [`mesh`] makes our meshes of one object, and [`mod@read`] a hierarchy of them all;
//! 6. [`solid`] joins a scene's meshes into closed ones, [`palette`] gathers their properties, and [`mod@write`] writes
//!    both.

mod mesh;
mod package;
mod paint;
mod palette;
mod part;
mod properties;
mod read;
mod slicer;
mod solid;
mod write;

pub(super) use package::is_package;
pub(super) use read::read;
pub(super) use write::write;
