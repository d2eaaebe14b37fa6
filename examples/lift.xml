<?xml version="1.0"?>
<opsa-mef>
  <define-fault-tree name="lift">
    <define-gate name="stuck">
      <or><basic-event name="motor"/><gate name="dark"/><gate name="blind"/></or>
    </define-gate>
    <define-gate name="dark">
      <and><basic-event name="mains"/><basic-event name="battery"/></and>
    </define-gate>
    <define-gate name="blind">
      <atleast min="2">
        <basic-event name="eye1"/><basic-event name="eye2"/><basic-event name="eye3"/>
      </atleast>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-parameter name="eye"><float value="0.02"/></define-parameter>
    <define-basic-event name="motor"><float value="1e-3"/></define-basic-event>
    <define-basic-event name="mains"><float value="0.05"/></define-basic-event>
    <define-basic-event name="battery"><float value="0.1"/></define-basic-event>
    <define-basic-event name="eye1"><parameter name="eye"/></define-basic-event>
    <define-basic-event name="eye2"><parameter name="eye"/></define-basic-event>
    <define-basic-event name="eye3"><parameter name="eye"/></define-basic-event>
  </model-data>
</opsa-mef>
