<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="rtc-tb verify" tests="1" failures="0" errors="0" skipped="0" time="0.083">
  <testsuite name="MSM6242B, the reference model, full, seed 1" tests="1" failures="0" errors="0" skipped="0" time="0.083">
    <properties>
      <property name="part" value="MSM6242B"/>
      <property name="subject" value="the reference model"/>
      <property name="level" value="full"/>
      <property name="seed" value="1"/>
      <property name="transactions" value="35"/>
      <property name="simulatedNs" value="2101684484"/>
    </properties>
    <testcase name="hold/one-carry-is-kept" classname="MSM6242B" time="0.083">
      <properties>
        <property name="seed" value="1"/>
        <property name="simulatedNs" value="2101684484"/>
        <property name="covers" value="HOLD-2 HOLD-1"/>
      </properties>
    </testcase>
  </testsuite>
</testsuites>
