<?xml version="1.0" encoding="UTF-8"?>
<!-- The types of model that rasterlab opens. Older systems know few, and newer ones merge these with their own. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="model/obj">
    <comment>OBJ model</comment>
    <sub-class-of type="text/plain"/>
    <!-- The drawings of Tgif have the same extension, with the usual weight of 50. -->
    <glob pattern="*.obj" weight="60"/>
  </mime-type>
  <mime-type type="model/stl">
    <comment>STL model</comment>
    <glob pattern="*.stl"/>
  </mime-type>
  <mime-type type="model/gltf+json">
    <comment>glTF model</comment>
    <sub-class-of type="application/json"/>
    <glob pattern="*.gltf"/>
  </mime-type>
  <mime-type type="model/gltf-binary">
    <comment>glTF model</comment>
    <glob pattern="*.glb"/>
  </mime-type>
  <mime-type type="model/x-ply">
    <comment>PLY model</comment>
    <glob pattern="*.ply"/>
  </mime-type>
  <mime-type type="model/x-off">
    <comment>OFF model</comment>
    <glob pattern="*.off"/>
  </mime-type>
  <mime-type type="model/3mf">
    <comment>3MF model</comment>
    <glob pattern="*.3mf"/>
  </mime-type>
  <mime-type type="model/vnd.collada+xml">
    <comment>COLLADA model</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.dae"/>
  </mime-type>
  <mime-type type="model/x-zae">
    <comment>Zipped COLLADA model</comment>
    <glob pattern="*.zae"/>
  </mime-type>
  <mime-type type="model/x-fbx">
    <comment>FBX model</comment>
    <glob pattern="*.fbx"/>
  </mime-type>
  <mime-type type="application/vnd.las">
    <comment>LAS point cloud</comment>
    <glob pattern="*.las"/>
  </mime-type>
  <mime-type type="application/vnd.laszip">
    <comment>LAZ point cloud</comment>
    <glob pattern="*.laz"/>
  </mime-type>
  <mime-type type="model/x-pcd">
    <comment>PCD point cloud</comment>
    <!-- The pictures of a Photo CD have the same extension. -->
    <glob pattern="*.pcd" weight="60"/>
  </mime-type>
  <mime-type type="model/x-pts">
    <comment>Point cloud as text</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.pts"/>
    <glob pattern="*.xyz"/>
  </mime-type>
</mime-info>
