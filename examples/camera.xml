<?xml version="1.0" encoding="UTF-8"?>
<featureModel>
  <struct>
    <and abstract="true" mandatory="true" name="Camera">
      <alt mandatory="true" name="Lens"><feature name="Fixed"/><feature name="Zoom"/></alt>
      <feature name="Flash"/>
      <or name="Link"><feature name="Wi-Fi"/><feature name="USB"/></or>
    </and>
  </struct>
  <constraints>
    <rule><imp><conj><var>Fixed</var><var>Flash</var></conj><not><var>Wi-Fi</var></not></imp></rule>
  </constraints>
</featureModel>
