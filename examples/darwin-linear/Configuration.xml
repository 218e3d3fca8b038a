<?xml version="1.0" encoding="utf-8"?>
<FitnessDLLConfiguration>
  <FitnessDllFilePath>bin\LinearFitness.dll</FitnessDllFilePath>
  <FitnessDllNamespace>LinearFitness</FitnessDllNamespace>
  <FitnessDllClassName>Linear</FitnessDllClassName>
  <FitnessFunctionName>Evaluate</FitnessFunctionName>
</FitnessDLLConfiguration>
