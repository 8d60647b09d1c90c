<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE suppressions PUBLIC "-//Checkstyle//DTD SuppressionFilter Configuration 1.2//EN"
    "https://checkstyle.org/dtds/suppressions_1_2.dtd">
<suppressions>
  <!-- ACS's interface puts all its listeners and requests in this one class. It only delegates. -->
  <suppress checks="FileLength" files="AudioJackReader\.java"/>
</suppressions>
